"""What is claimed: the statements, the errata, the contracts and the formulas."""
