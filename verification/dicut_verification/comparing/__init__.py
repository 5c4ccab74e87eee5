"""Every method, and the user's own, on one graph at one memory budget."""
