"""The sampled estimate of pos.

The paper's constants cannot be run, so each result is stated with its parameters free, followed
by the paper's own instance of it.
"""

from dicut_spec.statements import Place, Statement

PROPER = "χ is a proper colouring"
POSITIVE = "α > 0"
EDGE = "G has an edge"
BIAS = "at each lower neighbour u, the mean of P(u) is within b ≥ 0 of pos(u)"
ENDS = "at both ends of the edge, Pr[|P − pos| ≥ δ] ≤ δ"

STATEMENTS = (
    Statement(
        id="sampled-pos",
        kind="algorithm",
        title="The sampled estimate P",
        text=(
            "Like pos, but each z is scaled up from D independent uniform edges of its part, and "
            "each neighbour is estimated by a fresh call. The paper takes α = ε⁵, D = ε^(−100k) "
            "and δ_a = ε^(10(k+1−a)), with ε < 1/100."
        ),
        formula=(
            r"Z_{\mathrm{in}} = \frac{|E_{\mathrm{in},\mathrm{lo}}(v)|}{D} \sum_{d=1}^{D} "
            r"P(u_d),\quad P(v) = \mathrm{cutoff}_v(Z_{\mathrm{in}} - Z_{\mathrm{out}})"
        ),
        place=Place("7.2", "Algorithm 5"),
        hypotheses=(PROPER,),
        depends_on=("pos",),
    ),
    Statement(
        id="sampled-pos-accuracy",
        kind="lemma",
        title="P is close to pos",
        text=(
            "Each colour multiplies the error by about 1/α. At the paper's constants, induction "
            "on the colour a of v gives Pr[|P(v) − pos(v)| ≥ δ_a] ≤ δ_a. At α = 0, P need not "
            "converge to pos."
        ),
        formula=(
            r"\Pr\left[|P(v) - \mathrm{pos}(v)| \geq \frac{b + t}{\alpha}\right] \leq 4 e^{-2 "
            r"D t^2}"
        ),
        place=Place("7.2", "Lemma 7.17"),
        hypotheses=(PROPER, POSITIVE, BIAS, "t > 0"),
        depends_on=("sampled-pos", "sampled-z-difference", "cutoff-lipschitz"),
    ),
    Statement(
        id="sampled-pos-mean",
        kind="claim",
        title="The mean of P is close to pos",
        text=(
            "An accurate estimate has a small bias. The paper takes δ = δ_{a−1}, at the vertices "
            "of colour below a."
        ),
        formula=r"|\mathbb{E}[P(u)] - \mathrm{pos}(u)| \leq 2 \delta",
        place=Place("7.2", "Claim 7.19"),
        hypotheses=("Pr[|P(u) − pos(u)| ≥ δ] ≤ δ",),
        depends_on=("sampled-pos", "mean-from-tail"),
    ),
    Statement(
        id="neighbor-sample-concentration",
        kind="claim",
        title="Sampled neighbours are typical",
        text=(
            "The mean of pos over D sampled lower in-neighbours is near its mean over all of "
            "them, and likewise for out-neighbours. At t = δ_{a−1} and the paper's D, the "
            "probability is at most δ_{a−1}."
        ),
        formula=(
            r"\Pr\left[\left|\frac{1}{D} \sum_{d=1}^{D} \mathrm{pos}(u_d) - "
            r"\frac{z_{\mathrm{in}}}{|E_{\mathrm{in},\mathrm{lo}}(v)|}\right| \geq t\right] "
            r"\leq 2 e^{-2 D t^2}"
        ),
        place=Place("7.2", "Claim 7.20"),
        hypotheses=("the part is not empty", "t > 0"),
        depends_on=("pos", "hoeffding"),
    ),
    Statement(
        id="sampled-z-accuracy",
        kind="claim",
        title="Z is close to z",
        text=(
            "And likewise for Z_out. With b = 2δ_{a−1} and t = 8δ_{a−1}, the paper's error of "
            "10δ_{a−1} for each edge has probability at most 2δ_{a−1}."
        ),
        formula=(
            r"\Pr[|Z_{\mathrm{in}} - z_{\mathrm{in}}| \geq (b + "
            r"t)\,|E_{\mathrm{in},\mathrm{lo}}(v)|] \leq 2 e^{-2 D t^2}"
        ),
        place=Place("7.2", "Claim 7.21"),
        hypotheses=("the part is not empty", BIAS, "t > 0"),
        depends_on=("sampled-pos-mean", "neighbor-sample-concentration", "hoeffding"),
    ),
    Statement(
        id="sampled-z-difference",
        kind="corollary",
        title="So is their difference",
        text=(
            "A union bound over the two directions. At the paper's constants the probability is "
            "at most 4δ_{a−1}."
        ),
        formula=(
            r"\Pr[|(Z_{\mathrm{in}} - Z_{\mathrm{out}}) - (z_{\mathrm{in}} - "
            r"z_{\mathrm{out}})| \geq (b + t)\,L] \leq 4 e^{-2 D t^2}"
        ),
        place=Place("7.2", "Corollary 7.22"),
        hypotheses=("v has L > 0 edges to lower colours", BIAS, "t > 0"),
        depends_on=("sampled-z-accuracy",),
    ),
    Statement(
        id="cutoff-lipschitz",
        kind="claim",
        title="cutoff has a bounded slope",
        text=(
            "An error in z moves pos by at most that error over y_in + y_out. This is what α is "
            "for: the denominator is at least α times the number of edges to lower colours."
        ),
        formula=(
            r"|\mathrm{cutoff}_v(s) - \mathrm{cutoff}_v(t)| \leq \frac{|s - "
            r"t|}{y_{\mathrm{in}} + y_{\mathrm{out}}}"
        ),
        place=Place("7.2", "after Equation 7.23"),
        hypotheses=("α ≥ 0", "y_in + y_out > 0"),
        depends_on=("pos", "y-values"),
    ),
    Statement(
        id="sampled-edge-accuracy",
        kind="lemma",
        title="An edge's estimate is close",
        text=(
            "Write c for pos(u)·(1 − pos(v)). The paper takes δ = δ_k and allows an error of 5δ. "
            "We check the stronger 2δ."
        ),
        formula=r"\Pr[|P(u)\,(1 - P(v)) - c| \geq 2 \delta] \leq 2 \delta",
        place=Place("7.2", "Lemma 7.24"),
        hypotheses=(ENDS,),
        depends_on=("sampled-pos-accuracy",),
    ),
    Statement(
        id="sampled-edge-mean",
        kind="corollary",
        title="And so is its mean",
        text="The paper allows 10δ_k, which is less than ε⁵. We check the stronger 4δ.",
        formula=(
            r"|\mathbb{E}[P(u)\,(1 - P(v))] - \mathrm{pos}(u)\,(1 - \mathrm{pos}(v))| \leq 4 "
            r"\delta"
        ),
        place=Place("7.2", "Corollary 7.25"),
        hypotheses=(ENDS,),
        depends_on=("sampled-edge-accuracy", "mean-from-tail"),
    ),
    Statement(
        id="fan-out-suffices",
        kind="theorem",
        title="A small fan-out is enough",
        text=(
            "This project's result. P need not be close to pos: its mean is itself a fractional "
            "cut, and the telescoping argument applies to that. On a uniform edge (u, v), sampling "
            "D neighbours on each side then costs at most 1/(4√D), whatever the number of colours, "
            "and even at α = 0. So D = 16/ε² serves where the paper takes ε^(−100k)."
        ),
        formula=(
            r"\frac{\mathrm{maxval}(G)}{2} - \frac{\alpha + 1/\sqrt{D}}{4} \leq "
            r"\mathbb{E}[P(u)\,(1 - P(v))] \leq \mathrm{maxval}(G)"
        ),
        place=Place("", "Beyond the paper"),
        hypotheses=(PROPER, "α ≥ 0", "D ≥ 1"),
        depends_on=("sampled-pos", "telescope-step", "rounding"),
    ),
    Statement(
        id="sampled-value",
        kind="algorithm",
        title="The sampled value",
        text=(
            "Average the estimates of R independent uniform edges, and shrink the result by a "
            "share s so that it seldom overshoots. The paper takes R = D and s = 100ε⁵."
        ),
        formula=r"\mathrm{Out} = \frac{1 - s}{R} \sum_{j=1}^{R} P(u_j)\,(1 - P(v_j))",
        place=Place("7.3", "Algorithm 6"),
        hypotheses=(PROPER,),
        depends_on=("sampled-pos",),
    ),
    Statement(
        id="edge-sample-concentration",
        kind="lemma",
        title="Sampled edges are typical",
        text=(
            "The value of a fixed assignment on R sampled edges is near its value. At t = ε⁵ and "
            "the paper's D, the probability is at most ε²⁰."
        ),
        formula=(
            r"\Pr\left[\left|\frac{1}{R} \sum_{j=1}^{R} x(u_j)\,(1 - x(v_j)) - "
            r"\mathrm{val}_G(x)\right| \geq t\right] \leq 2 e^{-2 R t^2}"
        ),
        place=Place("7.3", "Lemma 7.26"),
        hypotheses=(EDGE, "x maps the vertices to [0, 1]", "t > 0"),
        depends_on=("value", "hoeffding"),
    ),
    Statement(
        id="sampled-value-accuracy",
        kind="lemma",
        title="The sampled value is a ½-approximation",
        text=(
            "Outside this event, and if b + t ≤ s/4 ≤ ¼, Out lies between (½ − α − 3s/2)·maxval "
            "and maxval. At the paper's constants the ratio is at least ½ − 200ε⁵, except with "
            "probability ε¹⁰."
        ),
        formula=(
            r"\Pr\left[\left|\frac{\mathrm{Out}}{1 - s} - \mathrm{val}_G(\mathrm{pos})\right| "
            r"\geq b + t\right] \leq 2 e^{-2 R t^2}"
        ),
        place=Place("7.3", "Lemma 7.27"),
        hypotheses=(EDGE, PROPER, POSITIVE, "no edge's estimate has a bias above b", "t > 0"),
        depends_on=(
            "sampled-value",
            "sampled-edge-mean",
            "edge-sample-concentration",
            "pos-half-approximation",
            "quarter-bound",
        ),
    ),
)
