"""The Coq development in `theories/`, and what compiles it, inspects it and ties it to Python."""
