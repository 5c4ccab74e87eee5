"""What runs on large input: edge sources, hashing and the estimators."""
