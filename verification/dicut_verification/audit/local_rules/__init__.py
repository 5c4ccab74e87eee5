"""The audit of a local rule."""
