"""The parts of the two single-pass methods, `adversarial` and `random-order`."""
