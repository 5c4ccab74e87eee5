"""Keep a uniform sample of the edges, and solve it."""
