"""A whole run of the paper's checks."""
