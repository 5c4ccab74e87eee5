"""The multi-pass algorithm and its theorem."""

from dicut_spec.statements import Erratum, Place, Statement

NAMES = "the vertices are 0 to n − 1"

STATEMENTS = (
    Statement(
        id="multipass-theorem",
        kind="theorem",
        title="A ½-approximation in a few passes",
        text=(
            "For every ε > 0, a streaming algorithm approximates maxval within ½ − ε on any "
            "graph, in any order, with O(1/ε) passes and logarithmic space. Exactly: it makes at "
            "most 20/ε + 21 passes, and with probability at least 9/10 its output lies between "
            "(½ − ε)·maxval and maxval. If m ≤ n^c, its state never exceeds C·(1 + log₂ n) bits, "
            "where C depends only on ε and c. The algorithm that is proved knows n, and is that "
            "of multipass-formal, which says how it differs from the paper's."
        ),
        formula=(
            r"\mathrm{ratio}\ \frac{1}{2} - \epsilon,\quad O(1/\epsilon)\ "
            r"\mathrm{passes},\quad O(\log n)\ \mathrm{space}"
        ),
        place=Place("1.3", "Theorem 1.3"),
        hypotheses=("m is at most polynomial in n", NAMES),
        depends_on=("multipass-formal",),
    ),
    Statement(
        id="multipass-formal",
        kind="theorem",
        title="The multi-pass theorem, with its constants",
        text=(
            "On any graph, in any order, the algorithm makes at most 200/ε passes, and its state "
            "never exceeds ε^(−10⁵/ε) words of 1 + log₂(n + m) bits. The algorithm that is proved "
            "differs from Algorithm 7 in three ways. It scales its output by the share of the "
            "edges kept. With j = ⌈1/ε⌉, its constants are k = 20j, α = 0, D = 16j², R = 2880j² "
            "and s = 1/(6j), which fan-out-suffices allows. And its hash adds up, modulo k, a "
            "random colour for each binary digit 1 of the vertex: this is not pairwise "
            "independent, but two vertices collide with probability 1/k. The seed counts as state."
        ),
        formula=(
            r"\Pr\left[\left(\frac{1}{2} - \epsilon\right) \mathrm{maxval}(G) \leq "
            r"\mathrm{CutEst} \leq \mathrm{maxval}(G)\right] \geq \frac{9}{10}"
        ),
        place=Place("7", "Theorem 7.1"),
        hypotheses=("0 < ε < 1/100", NAMES),
        depends_on=(
            "multipass-algorithm",
            "fan-out-suffices",
            "sampled-pos-streams",
            "random-coloring",
        ),
    ),
    Statement(
        id="sampled-pos-streams",
        kind="lemma",
        title="P can be streamed",
        text=(
            "One pass for each colour gives an output with exactly the law of P(v). A word holds "
            "a vertex or a count of edges."
        ),
        formula=r"\chi(v) \leq a \ \Rightarrow\ a\ \mathrm{passes},\ (10 D)^a\ \mathrm{words}",
        place=Place("7.4", "Lemma 7.28"),
        hypotheses=("χ is a proper colouring",),
        depends_on=("sampled-pos", "reservoir-sampling"),
    ),
    Statement(
        id="reservoir-sampling",
        kind="lemma",
        title="Reservoir sampling",
        text=(
            "Keep D slots and a counter, and let the i-th edge of a part replace each slot "
            "independently with probability 1/i. After one pass the slots are independent uniform"
            " samples, or empty if the part is."
        ),
        formula=r"(s_1, \ldots, s_D) \sim \mathrm{Unif}(S)^D",
        place=Place("7.4", "Lemma 7.29"),
        depends_on=("multiset", "edge-parts"),
    ),
    Statement(
        id="multipass-algorithm",
        kind="algorithm",
        title="The multi-pass algorithm",
        text=(
            "Colour the vertices with a pairwise independent hash into k = ⌊200/ε⌋ − 1 colours, "
            "and ignore the monochromatic edges. Stream the sampled value of the graph G′ that is"
            " left, and scale it by the share of the edges kept. With none kept, answer 0."
        ),
        formula=r"\mathrm{CutEst} = \frac{|E'|}{|E|} \cdot \mathrm{Out}(G')",
        place=Place("7.5", "Algorithm 7"),
        hypotheses=("G has an edge",),
        depends_on=("sampled-value", "sampled-pos-streams", "reservoir-sampling"),
    ),
)

ERRATA = (
    Erratum(
        id="space-exponent",
        title="The space constant is too small",
        as_written="The algorithm takes ε^(−10⁵/ε)·log n space.",
        counterexample=(
            "It runs 2D calls of (10D)^k words each. At ε = 1/200 that is 1/ε to a power of "
            "1.6·10¹¹, not 2·10⁷."
        ),
        repair=(
            "At the paper's fan-out, state the constant as ε^(−4·10⁶/ε²). The smaller fan-out of "
            "fan-out-suffices meets the bound as written."
        ),
        place=Place("7", "Theorem 7.1"),
        affects=("multipass-formal",),
    ),
    Erratum(
        id="multigraph-space",
        title="log n bits cannot count a multigraph's edges",
        as_written=(
            "P(v) at a vertex of colour 1 is computed exactly in 10·log n bits, on any multigraph."
        ),
        counterexample=(
            "On 2 vertices that allows 1,024 states. With up to 60 parallel and opposite edges, "
            "P(v) = out-degree / degree already takes 1,103 values."
        ),
        repair=(
            "Count space in words of log(n + m) bits, or assume that m is at most polynomial in n."
        ),
        place=Place("7.4", "proof of Lemma 7.28"),
        affects=(
            "sampled-pos-streams",
            "reservoir-sampling",
            "multipass-formal",
            "multipass-theorem",
        ),
    ),
    Erratum(
        id="overshoot",
        title="The output can exceed maxval",
        as_written="The output, a mean over the kept edges E′, is at most maxval(G).",
        counterexample=(
            "Discarding an edge of a 2-edge path leaves one that is surely cut. On many such "
            "paths maxval is ½, and the output is near (1 + 1/k)/2. At ε = 1/200 it is 0.5000125,"
            " even after shrinking."
        ),
        repair="Multiply the output by |E′|/|E|.",
        place=Place("7.5", "Algorithm 7"),
        affects=("multipass-algorithm", "multipass-formal"),
    ),
)
