"""Telling file formats apart, and reading those that are more than an edge list."""
