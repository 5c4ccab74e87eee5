"""Upper bounds on the cuts of one piece, each with its proof."""
