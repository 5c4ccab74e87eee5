"""What the paper means: slow, pure and exact, to be read beside it."""
