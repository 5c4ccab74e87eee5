"""The pieces of a graph that one pass can hold, their types, and pos on them."""
