"""The parameters that the two single-pass methods take when they are given none."""

DEFAULT_COLORS = 34
# The paper's mode lists types, whose number explodes with each of these.
PAPER_COLORS = 2
PAPER_RADIUS = 2
PAPER_MAX_DEGREE = 4
