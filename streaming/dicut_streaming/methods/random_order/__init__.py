"""One pass in random order: the first edges, and what they see of their neighbourhoods."""
