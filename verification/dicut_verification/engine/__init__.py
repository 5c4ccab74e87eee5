"""The machinery of `dicut check`: kinds of check, how they run, and what a run shows."""
