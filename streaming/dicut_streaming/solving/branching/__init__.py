"""Closing a gap by splitting a piece into cases."""
