"""The evidence for a bound, and the file that carries it. The reference has the checker."""
