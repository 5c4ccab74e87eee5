"""The multi-pass method: the paper's own algorithm, and one that fits a memory budget."""
