"""Finite distributions, and the random colouring that every algorithm starts with."""

from dicut_spec.statements import Erratum, Place, Statement

STATEMENTS = (
    Statement(
        id="total-variation",
        kind="definition",
        title="Total variation distance",
        text="Half of the ℓ₁ distance between two distributions.",
        formula=r"d_{TV}(X, Y) = \frac{1}{2} \sum_{s \in S} |X(s) - Y(s)|",
        place=Place("3.3", "Equation 3.7"),
    ),
    Statement(
        id="expectation-shift",
        kind="proposition",
        title="Close distributions have close means",
        text=("The mean of a bounded function moves by no more than the distribution does."),
        formula=r"|\mathbb{E}_X[f] - \mathbb{E}_Y[f]| \leq d_{TV}(X, Y)",
        place=Place("3.3", "Proposition 3.8"),
        hypotheses=("f maps S to [0, 1]",),
        depends_on=("total-variation",),
    ),
    Statement(
        id="empirical-distribution",
        kind="definition",
        title="The empirical distribution",
        text="Each outcome gets the share of the samples that equal it.",
        formula=r"\mathrm{Emp}(s_1, \ldots, s_t)(s) = \frac{1}{t}\,|\{i : s_i = s\}|",
        place=Place("3.3", "before Proposition 3.9"),
    ),
    Statement(
        id="empirical-convergence",
        kind="proposition",
        title="Samples converge",
        text=(
            "Enough independent samples give an empirical distribution within ε of the truth, "
            "except with probability δ. The paper says that some t suffices. We check this "
            "explicit bound, which tends to 0."
        ),
        formula=(
            r"\Pr[d_{TV}(X, \mathrm{Emp}(s_1, \ldots, s_t)) \geq \epsilon] \leq 2^{|S|} e^{-2 "
            r"t \epsilon^2}"
        ),
        place=Place("3.3", "Proposition 3.9"),
        hypotheses=("S is finite", "the samples are independent draws from X"),
        depends_on=("empirical-distribution", "total-variation", "hoeffding"),
    ),
    Statement(
        id="composition",
        kind="definition",
        title="Composition",
        text=(
            "Draw s from a distribution, and then draw the outcome from the distribution that a "
            "kernel F gives to s."
        ),
        formula=r"(F \circ X)(t) = \sum_{s \in S} X(s)\,F(s)(t)",
        place=Place("3.3", "before Proposition 3.10"),
    ),
    Statement(
        id="data-processing",
        kind="proposition",
        title="Data processing",
        text="Passing two distributions through one kernel cannot move them apart.",
        formula=r"d_{TV}(F \circ X, F \circ Y) \leq d_{TV}(X, Y)",
        place=Place("3.3", "Proposition 3.10"),
        depends_on=("composition", "total-variation"),
    ),
    Statement(
        id="differing-kernels",
        kind="proposition",
        title="Kernels that seldom differ",
        text=(
            "Two kernels give outputs no further apart than the chance of an input on which they "
            "differ."
        ),
        formula=r"d_{TV}(F \circ X, G \circ X) \leq \Pr_{s \sim X}[F(s) \neq G(s)]",
        place=Place("3.3", "Proposition 3.11"),
        depends_on=("composition", "total-variation"),
    ),
    Statement(
        id="without-replacement",
        kind="definition",
        title="Sampling without replacement",
        text=("Draw t times from a multiset, each time uniformly from the copies that are left."),
        formula=r"s_i \sim \mathrm{Unif}(S \setminus \{s_1, \ldots, s_{i-1}\})",
        place=Place("3.3", "before Proposition 3.12"),
        hypotheses=("t ≤ |S|",),
        depends_on=("multiset",),
    ),
    Statement(
        id="replacement-distance",
        kind="proposition",
        title="Replacement hardly matters",
        text=(
            "A few draws from a large multiset look the same with or without replacement. The "
            "paper says that some size suffices. We check this explicit bound, which tends to 0."
        ),
        formula=r"d_{TV}(\mathrm{NoReplace}_t(S), \mathrm{Unif}(S)^t) \leq \frac{t (t - 1)}{2 |S|}",
        place=Place("3.3", "Proposition 3.12"),
        hypotheses=("t ≤ |S|",),
        depends_on=("without-replacement", "total-variation", "data-processing"),
    ),
    Statement(
        id="hoeffding",
        kind="proposition",
        title="Hoeffding's inequality",
        text="A sum of independent bounded terms is seldom far from its mean.",
        formula=(
            r"\Pr[|X - \mathbb{E}[X]| \geq t] \leq 2 \exp\left(-\frac{2 t^2}{\sum_i (b_i - "
            r"a_i)^2}\right)"
        ),
        place=Place("3.3", "Proposition 3.13"),
        hypotheses=("X is the sum of independent X_i in [a_i, b_i]", "t > 0"),
    ),
    Statement(
        id="normalization",
        kind="proposition",
        title="Rescaling to a distribution",
        text=(
            "Non-negative weights that are close to a distribution are still close once they are "
            "scaled to sum to 1."
        ),
        formula=r"d_{TV}\left(X, \frac{Y}{\sum_s Y(s)}\right) \leq \sum_{s \in S} |Y(s) - X(s)|",
        place=Place("3.3", "Proposition 3.14"),
        hypotheses=("Y ≥ 0", "Y is not 0 everywhere"),
        depends_on=("total-variation",),
    ),
    Statement(
        id="mean-from-tail",
        kind="proposition",
        title="From a tail to a mean",
        text=("A bounded variable that is usually near a value has its mean near that value."),
        formula=(
            r"\Pr[|X - \mu| \geq \delta] \leq \delta \ \Rightarrow\ |\mathbb{E}[X] - \mu| \leq"
            r" 2 \delta"
        ),
        place=Place("3.3", "Proposition 3.15"),
        hypotheses=("X, μ and δ lie in [0, 1]",),
    ),
    Statement(
        id="random-coloring",
        kind="proposition",
        title="A random colouring is nearly proper",
        text=(
            "With many colours, few edges have the same colour at both ends, so they can be "
            "discarded."
        ),
        formula=(
            r"\Pr_{\chi}\left[\Pr_{(u,v) \sim E}[\chi(u) = \chi(v)] \geq \delta\right] \leq "
            r"\frac{1}{\delta k}"
        ),
        place=Place("4.1", "Proposition 4.1"),
        hypotheses=("χ is pairwise independent and uniform on k ≥ 2 colours", "δ > 0"),
        depends_on=("colored-graph",),
    ),
)

ERRATA = (
    Erratum(
        id="zero-total",
        title="The weights may sum to 0",
        as_written=(
            "For any ε, non-negative weights within ε of a distribution in ℓ₁ become a "
            "distribution when divided by their sum."
        ),
        counterexample=(
            "Weights that are 0 everywhere are within ε = 1 of every distribution, and no "
            "multiple of them sums to 1."
        ),
        repair="Require a non-zero weight. Any ε < 1 ensures one.",
        place=Place("3.3", "Proposition 3.14"),
        affects=("normalization",),
    ),
)
