"""One pass in any order: a sample of the vertices, and the neighbourhoods that it holds whole."""
