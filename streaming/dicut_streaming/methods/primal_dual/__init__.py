"""A streaming solver of the LP relaxation. Its loops are in parts/relaxation, for `solve` too."""
