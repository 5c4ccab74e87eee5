"""The audit: a proof of a user's claim, or a small counterexample to it."""
