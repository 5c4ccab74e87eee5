"""The two single-pass theorems of the introduction."""

from dicut_spec.statements import Place, Statement

_RATIO = (
    r"\Pr\left[\left(\frac{1}{2} - \epsilon\right) \mathrm{maxval}(G) \leq \mathrm{output}"
    r" \leq \mathrm{maxval}(G)\right] \geq \frac{4}{5}"
)
_REDUCTION = ("random-coloring", "value-from-close-types", "quarter-bound")

STATEMENTS = (
    Statement(
        id="adversarial-theorem",
        kind="theorem",
        title="One pass in any order, in sublinear space",
        text="On graphs of bounded degree, one pass and space n^(1−Ω(1)) approximate maxval within "
        "½ − ε. Colour at random, drop the monochromatic edges, estimate the types of the rest, "
        "and scale the mean of Local by the share of edges kept. Coq proves the claim for another "
        "algorithm, block sampling, which estimates the value of pos directly, with no types. It "
        "keeps each block of s = n^Ω(1) vertices by a stored coin of chance 1/s, where the paper "
        "hashes single vertices and guesses m. It stores every edge at a kept vertex, up to a cap, "
        "where the paper stores an induced subgraph and degrees. An edge counts if all that its "
        "ends reach along falling colours was kept. A short stream is stored and solved exactly.",
        formula=_RATIO,
        place=Place("1", "Theorem 1.1"),
        hypotheses=("ε > 0 and the maximum degree D are constants",),
        depends_on=("adversarial-type-estimate", *_REDUCTION),
    ),
    Statement(
        id="random-order-theorem",
        kind="theorem",
        title="One pass in a random order, in logarithmic space",
        text="On graphs of bounded degree, one pass and space O(log n) approximate maxval within "
        "½ − ε, by the same reduction to types. Coq proves the claim for another algorithm, "
        "reservoir roots, which differs from Algorithm 3 in three ways. Each of t roots is drawn "
        "by its own reservoir and sees only the edges after it, where the paper takes the first t "
        "edges. A root stores the edges at what its ends reach along falling colours, where the "
        "paper stores its ball. The inverse of M is applied to each root's view as a signed "
        "weight, whose mean is the chance that pos cuts the root, so no distribution of types is "
        "formed. A short stream is stored and solved exactly.",
        formula=_RATIO,
        place=Place("1", "Theorem 1.2"),
        hypotheses=(
            "ε > 0 and the maximum degree D are constants",
            "the edges arrive in a uniformly random order",
        ),
        depends_on=("random-order-type-estimate", *_REDUCTION),
    ),
)
