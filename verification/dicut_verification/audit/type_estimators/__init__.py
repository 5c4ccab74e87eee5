"""The audit of an estimate of the type distribution, and of a function of a type."""
