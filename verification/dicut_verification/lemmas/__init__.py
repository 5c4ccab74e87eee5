"""A user's own lemmas, on the engine that checks the paper's."""
