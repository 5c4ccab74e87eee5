"""Cuts and bounds for a graph that fits in memory, such as a sample of the stream."""
