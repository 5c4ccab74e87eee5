"""z3 on the spec's own formulas, with cvc5 as a second opinion."""
