"""Proofs for graphs of every size: z3 on the spec's own formulas, and cvc5 as a second opinion."""
