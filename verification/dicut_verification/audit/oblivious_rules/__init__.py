"""The audit of an oblivious rule."""
