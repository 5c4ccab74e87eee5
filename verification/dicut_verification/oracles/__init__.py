"""Small, slow solvers that share no code with the ones that they judge."""
