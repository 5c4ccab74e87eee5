"""A cut, and a dual solution of the LP, from a few numbers for each vertex and many passes."""
