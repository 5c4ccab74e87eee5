"""Neighbourhood types, and the reduction from Max-DICUT to estimating their distribution."""

from dicut_spec.statements import Erratum, Place, Statement

_BOUNDED = "G has maximum degree at most D, and χ is a proper k-colouring"

STATEMENTS = (
    Statement(
        id="vertex-ball-captured",
        kind="proposition",
        title="Degrees reveal whether a vertex's ball was sampled",
        text="Three things happen together or not at all: S contains the radius-ℓ ball of v; "
        "that ball is the same in G[S] as in G; and no vertex within ℓ − 1 of v in G[S] has "
        "lost an edge.",
        formula=r"\mathrm{ball}_G^{\ell}(v) \subseteq S \;\Leftrightarrow\;"
        r" \mathrm{ball}_{G[S]}^{\ell}(v) = \mathrm{ball}_G^{\ell}(v)"
        r" \;\Leftrightarrow\; \deg_{G[S]} = \deg_G \mathrm{\ on\ }"
        r" \mathrm{ball}_{G[S]}^{\ell-1}(v)",
        place=Place("4.2", "Proposition 4.2"),
        hypotheses=("v ∈ S ⊆ V", "ℓ ≥ 1"),
        depends_on=("ball", "degree", "induced-subgraph"),
    ),
    Statement(
        id="rooted-graph",
        kind="definition",
        title="Doubly rooted coloured graph",
        text="A properly coloured graph in which one edge is singled out as the root.",
        formula=r"(G, \chi, e), \quad e \in E",
        place=Place("4.3", "Definition 4.3"),
        depends_on=("colored-graph",),
    ),
    Statement(
        id="rooted-isomorphism",
        kind="definition",
        title="Isomorphism of rooted graphs",
        text="A renaming of the vertices that keeps each edge's direction and multiplicity, "
        "keeps each colour, and takes root to root. A type is a class of isomorphic graphs.",
        formula=r"\phi(E) = E', \quad \chi' \circ \phi = \chi, \quad \phi(e) = e'",
        place=Place("4.3", "Definition 4.4"),
        depends_on=("rooted-graph",),
    ),
    Statement(
        id="edge-type",
        kind="definition",
        title="The type of an edge",
        text="The type of the subgraph induced by the vertices within ℓ of either end. The "
        "trimmed type keeps only the edges that have an end within ℓ − 1.",
        formula=r"\mathrm{type}^{\ell}(e) = [\,G[N], \chi, e\,], \quad N ="
        r" \mathrm{ball}^{\ell}(u) \cup"
        r" \mathrm{ball}^{\ell}(v)",
        place=Place("4.3", "Definition 4.5"),
        depends_on=("rooted-isomorphism", "ball", "induced-subgraph"),
    ),
    Statement(
        id="edge-ball-captured",
        kind="proposition",
        title="Degrees reveal whether an edge's ball was sampled",
        text="The same three conditions are equivalent for the ball of an edge, and when they "
        "hold the edge has the same type in G[S] as in G.",
        formula=r"\mathrm{ball}_G^{\ell}(e) \subseteq S \;\Leftrightarrow\; \deg_{G[S]} = \deg_G"
        r" \mathrm{\ on\ } \mathrm{ball}_{G[S]}^{\ell-1}(e) \;\Rightarrow\;"
        r" \mathrm{type}_{G[S]}^{\ell}(e) = \mathrm{type}_G^{\ell}(e)",
        place=Place("4.3", "Proposition 4.6"),
        hypotheses=("both ends of the edge e are in S", "ℓ ≥ 1"),
        depends_on=("vertex-ball-captured", "edge-type", "induced-twice"),
    ),
    Statement(
        id="few-overlapping-balls",
        kind="proposition",
        title="Each ball meets few others",
        text="The number of edges whose ball meets that of a given edge is bounded by a constant "
        "that depends only on D and ℓ.",
        formula=r"|\{e' \in E : \mathrm{ball}^{\ell}(e) \cap \mathrm{ball}^{\ell}(e') \neq"
        r" \emptyset\}| \leq \Delta"
        r" = 2D^{2\ell+4}",
        place=Place("4.3", "Proposition 4.7"),
        hypotheses=("G has maximum degree at most D",),
        depends_on=("ball-size",),
    ),
    Statement(
        id="edge-type-distribution",
        kind="definition",
        title="The edge-type distribution",
        text="The distribution of the type of an edge drawn uniformly, repeats included.",
        formula=r"\mathcal{T}^{\ell}_G(T) = |\{e \in E : \mathrm{type}^{\ell}(e) = T\}|\,/\,m",
        place=Place("4.4", "Definition 4.8"),
        depends_on=("edge-type", "multiset"),
    ),
    Statement(
        id="types-determine-value",
        kind="theorem",
        title="Types determine a ½-approximation",
        text="Run pos at α = 0 inside a radius-k type, induced or trimmed, and let Local be the "
        "chance that it cuts the root. The mean of Local is the value of pos on the whole graph.",
        formula=r"\frac{1}{2}\,\mathrm{maxval}(G) \leq \mathbb{E}_{T \sim \mathcal{T}^k_G}"
        r"[\mathrm{Local}(T)] \leq \mathrm{maxval}(G)",
        place=Place("4.4", "Theorem 4.9"),
        hypotheses=(_BOUNDED,),
        depends_on=("edge-type-distribution", "pos-half-approximation"),
    ),
    Statement(
        id="value-from-close-types",
        kind="corollary",
        title="An approximate distribution is enough",
        text="Take the mean of Local under a distribution within ε of the true one, and subtract "
        "ε. That never overshoots, and falls at most 2ε short of half the optimum.",
        formula=r"\frac{1}{2}\,\mathrm{maxval}(G) - 2\epsilon \leq \mathbb{E}_{T \sim"
        r" \mathcal{D}}[\mathrm{Local}(T)] - \epsilon \leq \mathrm{maxval}(G)",
        place=Place("4.4", "Corollary 4.10"),
        hypotheses=(
            _BOUNDED,
            "the distribution is within ε of the radius-k one in total variation",
        ),
        depends_on=("types-determine-value", "expectation-shift"),
    ),
    Statement(
        id="adversarial-type-estimate",
        kind="theorem",
        title="Estimating types in any order",
        text="One pass in any order, in space O(n^(1−c)), finds the edge-type distribution to "
        "within ε, except with probability δ. c > 0 depends on ℓ and D.",
        formula=r"\Pr[\,d_{TV}(\mathcal{D}, \mathcal{T}^{\ell}_G) > \epsilon\,] \leq \delta",
        place=Place("4.4", "Theorem 4.11"),
        hypotheses=(_BOUNDED, "n is large enough for the cap on the sample"),
        depends_on=("adversarial-algorithm", "fixed-type-accuracy", "normalization"),
    ),
    Statement(
        id="random-order-type-estimate",
        kind="theorem",
        title="Estimating types in a random order",
        text="One pass in a random order, in space O(log n), finds the distribution of trimmed "
        "types to within ε, except with probability δ: apply M⁻¹ to the visible types seen, clip "
        "at 0 and normalise. Trimmed types of radius ℓ + 1 give the induced ones of radius ℓ.",
        formula=r"\Pr[\,d_{TV}(\mathrm{clip}(M^{-1} d), \mathcal{T}^{\ell}_G) > \epsilon\,]"
        r" \leq \delta",
        place=Place("4.4", "Theorem 4.12"),
        hypotheses=(_BOUNDED, "a stream of constant length is stored and answered exactly"),
        depends_on=(
            "visible-distribution-estimate",
            "visibility-matrix-invertible",
            "normalization",
        ),
    ),
)

ERRATA = (
    Erratum(
        id="ball-endpoints",
        title="The third condition compares the balls of different vertices",
        as_written="For e = (u, v), the ball of e lies in S just when the ball of u in G[S] equals "
        "the ball of v in G, and v has the same ball in both.",
        counterexample="The path 0→1→2 with e = 0→1, ℓ = 1 and S = V. Everything is sampled, yet "
        "the ball of 0 is {0, 1} and that of 1 is {0, 1, 2}.",
        repair="Compare the ball of u in G[S] with the ball of u in G.",
        place=Place("4.3", "Proposition 4.6"),
        affects=("edge-ball-captured",),
    ),
    Erratum(
        id="relative-error",
        title="An additive error is taken for a relative one",
        as_written="An output of at least maxval/2 − ε/2 is a (½ − ε)-approximation.",
        counterexample="The triangle with edges both ways has maxval ⅓. At ε = 1/10 the proof "
        "gives 7/60, and the claim needs 2/15. The gap is in the proof only.",
        repair="Run with ε/4 in place of ε, which is enough because maxval ≥ ¼.",
        place=Place("4.4", "Proof of Theorem 1.1"),
        affects=("adversarial-theorem", "random-order-theorem"),
    ),
)
