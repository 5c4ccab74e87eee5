"""A user's function as a z3 term, with a guard that the term is the function that runs."""
