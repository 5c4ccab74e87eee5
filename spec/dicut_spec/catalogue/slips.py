"""Misprints that change no result. They are listed for a reader, and are not checked."""

from dicut_spec.statements import Place

SLIPS = (
    (Place("4.1", "Proposition 4.1"), "At k = 100/δ the bound equals 1%, and is not below it."),
    (Place("5", "Algorithm 1"), "The total γ may be 0."),
    (Place("6.1", "Example 6.2"), "The first ordering omits the edge (1, 2)."),
    (Place("6.2", "Proposition 6.7"), "The ball's arguments are swapped, and its radius is ℓ."),
    (Place("6.3", "after Theorem 6.10"), "“Diagonalizable” means invertible."),
    (Place("7.1", "proof of Lemma 7.13"), "The last “=” of the chain should be “≥”."),
    (Place("7.2", "before Claim 7.21"), "z and Z are sums over the edges, not averages."),
    (Place("7.4", "Lemma 7.29"), "The samples are returned if the part is not empty."),
    (Place("7.5", "before Algorithm 7"), "k and D must be rounded to whole numbers."),
)
