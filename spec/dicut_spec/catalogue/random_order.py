"""Estimating types from what the first edges of a randomly ordered stream can see."""

from dicut_spec.statements import Erratum, Place, Statement

_DISJOINT = "the radius-ℓ balls of the edges e₁, …, eₜ are disjoint"

STATEMENTS = (
    Statement(
        id="visible-neighborhood",
        kind="definition",
        title="The visible neighbourhood",
        text="Start from the root's two ends and read the stream. Keep an edge if it touches a "
        "vertex within ℓ − 1 of the root, measured along the edges kept so far.",
        formula=r"\sigma_i \mathrm{\ joins\ } H \;\Leftrightarrow\; \sigma_i \cap"
        r" \mathrm{ball}_H^{\ell-1}(e) \neq \emptyset",
        place=Place("6.1", "Definition 6.1"),
        depends_on=("orderings", "ball", "rooted-graph"),
    ),
    Statement(
        id="visible-type",
        kind="definition",
        title="The visible type",
        text="The type of the visible neighbourhood, with the same root and colours.",
        formula=r"\mathrm{vis}^{\ell}_{\sigma}(e) = [\,H^{\ell}_{\sigma}(e), \chi, e\,]",
        place=Place("6.1", "Definition 6.3"),
        depends_on=("visible-neighborhood", "rooted-isomorphism"),
    ),
    Statement(
        id="visible-type-invariance",
        kind="proposition",
        title="Renaming does not change a visible type",
        text="Rename the vertices of the graph, its stream and its root alike, and the visible "
        "type stays as it was.",
        formula=r"\mathrm{vis}^{\ell}_{\phi(\sigma)}(\phi(e)) = \mathrm{vis}^{\ell}_{\sigma}(e)",
        place=Place("6.1", "Proposition 6.4"),
        hypotheses=("φ is an isomorphism of rooted coloured graphs",),
        depends_on=("visible-type",),
    ),
    Statement(
        id="visible-type-locality",
        kind="proposition",
        title="Only the ball matters",
        text="Deleting from the stream every edge with an end outside the root's ball leaves the "
        "visible neighbourhood unchanged.",
        formula=r"H^{\ell}_{\sigma}(e) = H^{\ell}_{\sigma[N]}(e), \quad N ="
        r" \mathrm{ball}_G^{\ell}(e)",
        place=Place("6.1", "Proposition 6.5"),
        depends_on=("visible-neighborhood", "induced-subgraph"),
    ),
    Statement(
        id="visible-distribution",
        kind="definition",
        title="What a type looks like in a random order",
        text="VisDist(T) is the distribution of the visible type, when the edges of any "
        "representative of T arrive in a uniformly random order.",
        formula=r"\mathrm{VisDist}(T)(T') = \Pr_{\sigma}[\,\mathrm{vis}^{\ell}_{\sigma}(e) = T'\,]",
        place=Place("6.2", "Definition 6.6"),
        depends_on=("visible-type-invariance",),
    ),
    Statement(
        id="independent-orderings",
        kind="proposition",
        title="Disjoint balls are ordered independently",
        text="A uniformly random order of all the edges puts those of each ball in a uniformly "
        "random order, independently of the other balls.",
        formula=r"(\sigma[N_1], \ldots, \sigma[N_t]) \sim \prod_i"
        r" \mathrm{Unif}(\mathrm{Orderings}(E[N_i]))",
        place=Place("6.2", "Proposition 6.7"),
        hypotheses=(_DISJOINT,),
        depends_on=("orderings", "ball", "induced-subgraph"),
    ),
    Statement(
        id="independent-visible-types",
        kind="proposition",
        title="Distant roots see independent types",
        text="Put the roots first and the other edges in a random order. Then the roots' visible "
        "types are independent, and each follows VisDist of that root's true type.",
        formula=r"(\mathrm{vis}^{\ell}_{\sigma}(e_1), \ldots, \mathrm{vis}^{\ell}_{\sigma}(e_t))"
        r" \sim \prod_i \mathrm{VisDist}(\mathrm{type}^{\ell}(e_i))",
        place=Place("6.2", "Proposition 6.8"),
        hypotheses=(_DISJOINT,),
        depends_on=("independent-orderings", "visible-type-locality", "visible-distribution"),
    ),
    Statement(
        id="graph-visible-distribution",
        kind="definition",
        title="What a graph looks like in a random order",
        text="Draw a type from the edge-type distribution, and then a visible type from its "
        "VisDist. The matrix M has VisDist(T) as its column T.",
        formula=r"\mathcal{V}^{\ell}_G = M\, \mathcal{T}^{\ell}_G, \quad"
        r" M(T', T) = \mathrm{VisDist}(T)(T')",
        place=Place("6.3", "Definition 6.9"),
        depends_on=("visible-distribution", "edge-type-distribution", "composition"),
    ),
    Statement(
        id="random-order-algorithm",
        kind="algorithm",
        title="The random-order algorithm",
        text="Take the first t edges as roots. Grow the visible neighbourhood of each, replaying "
        "those t edges before the rest, and return the empirical distribution of their types.",
        formula=r"d(T) = |\{i \leq t : \mathrm{vis}^{\ell}_{\sigma}(\sigma_i) = T\}|\,/\,t",
        place=Place("6.3", "Algorithm 3"),
        depends_on=("visible-type", "empirical-distribution"),
    ),
    Statement(
        id="visible-distribution-estimate",
        kind="theorem",
        title="The first edges estimate the visible distribution",
        text="The algorithm's output is unbiased for every t ≤ m. For a constant t that is large "
        "enough, it is within ε of the graph's visible distribution, except with probability δ. "
        "Each root stores a constant number of edges.",
        formula=r"\Pr_{\sigma}[\,d_{TV}(d, \mathcal{V}^{\ell}_G) > \epsilon\,] \leq \delta",
        place=Place("6.3", "Theorem 6.10"),
        hypotheses=(
            "G has maximum degree at most D, and its edges arrive in a uniformly random order",
            "m − 1 ≥ 3Δ·t(t − 1)/(2δ); a shorter stream is stored and answered exactly",
        ),
        depends_on=(
            "random-order-algorithm",
            "graph-visible-distribution",
            "independent-visible-types",
            "few-overlapping-balls",
            "empirical-convergence",
            "replacement-distance",
            "differing-kernels",
            "data-processing",
        ),
    ),
    Statement(
        id="visibility-matrix-invertible",
        kind="claim",
        title="M is invertible on trimmed types",
        text="Some order shows all of a trimmed type, and whatever else it shows is a trimmed type "
        "with fewer edges. So M is triangular, with a positive diagonal.",
        formula=r"M(T, T) > 0, \quad M(T', T) > 0 \Rightarrow T' \preceq T, \quad M M^{-1} = I",
        place=Place("6.3", "Proof of Theorem 4.12"),
        hypotheses=("the types are trimmed",),
        depends_on=("graph-visible-distribution",),
    ),
)

ERRATA = (
    Erratum(
        id="few-edges",
        title="Many vertices do not make many edges",
        as_written="The algorithm is accurate once n is large enough.",
        counterexample="The path 0→1→2→3 with any number of isolated vertices, at ℓ = 2 and t = 3. "
        "In every order the output is ⅓ from the visible distribution, and M⁻¹d is ⅔ from the "
        "type distribution. For t > 3 the algorithm is undefined.",
        repair="Require m to be large, and answer exactly where the stream fits in the budget.",
        place=Place("6.3", "Theorem 6.10"),
        affects=("visible-distribution-estimate", "random-order-type-estimate"),
    ),
    Erratum(
        id="singular-matrix",
        title="M is singular on induced types",
        as_written="M is triangular with no zero on its diagonal, and so has an inverse.",
        counterexample="At ℓ = 1 no order shows the far edge of a directed 4-cycle, so its column "
        "equals that of a path. For D = k = 2, 16 of the 38 diagonal entries are 0.",
        repair="Trim each type to the edges with an end within ℓ − 1 of the root. Trimmed types of "
        "radius k still determine Local.",
        place=Place("6.3", "Proof of Theorem 4.12"),
        affects=("visibility-matrix-invertible", "random-order-type-estimate"),
    ),
    Erratum(
        id="visible-support",
        title="Not every subgraph can be seen",
        as_written="VisDist(T) gives T′ a positive probability just when T′ is a subgraph of T.",
        counterexample="The path 0→1→2 at ℓ = 1, rooted at 0→1. The second edge is always seen, so "
        "the bare root has probability 0.",
        repair="Keep “only if”, and add that the diagonal is positive.",
        place=Place("6.3", "Proof of Theorem 4.12"),
        affects=("visibility-matrix-invertible",),
    ),
    Erratum(
        id="negative-mass",
        title="Inverting M gives negative masses",
        as_written="Dividing M⁻¹d by its sum gives a probability distribution.",
        counterexample="The stream 0→1, 1→2, 2→3 at ℓ = 2 and t = 1 gives M⁻¹d = (2, −1).",
        repair="Clip at 0 before normalising, or use the signed vector in the mean of Local.",
        place=Place("6.3", "Proof of Theorem 4.12"),
        affects=("random-order-type-estimate",),
    ),
)
