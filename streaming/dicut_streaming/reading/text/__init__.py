"""Delimited text: its layout, and the compiled pass over it."""
