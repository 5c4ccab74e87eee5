"""The semidefinite bound, tightened with triangle and larger inequalities.

With W a piece's matrix and x in {±1}ⁿ, a cut weighs (ΣW − xᵀWx)/4. A clique b, with an odd number
of entries ±1, has (b·x)² ≥ 1. So if λ ≥ 0 and W − Σ λ·bbᵀ + Diag(d) is positive semidefinite, no
cut weighs more than (ΣW − Σλ + Σd)/4. Only `confirming` must be right: the rest looks for λ and d.
"""
