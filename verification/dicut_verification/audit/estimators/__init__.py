"""The audit of an estimator or a built-in method."""
