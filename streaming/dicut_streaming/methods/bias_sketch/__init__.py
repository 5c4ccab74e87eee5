"""`gvv` and `cgv`: bounds on maxval from the total bias B alone, which a linear sketch measures."""
