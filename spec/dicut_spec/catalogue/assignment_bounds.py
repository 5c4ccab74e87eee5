"""What follows from the paper's proof, and lets the algorithms run at any budget."""

from dicut_spec.statements import Place, Statement

STATEMENTS = (
    Statement(
        id="assignment-upper-bound",
        kind="proposition",
        title="Any assignment bounds maxval from above",
        text=(
            "Walk a best cut to x, and add up the most that each step can lose. E′ holds the "
            "edges whose ends differ in colour, and the stakes are computed on them from x, at α "
            "= 0."
        ),
        formula=(
            r"m \cdot \mathrm{maxval}(G) \leq |E'|\,\mathrm{val}_{G'}(x) + \sum_w "
            r"\max(x_w\,a_{\mathrm{in}}(w),\ (1 - x_w)\,a_{\mathrm{out}}(w)) + |E \setminus "
            r"E'|"
        ),
        place=Place("", "Beyond the paper"),
        hypotheses=("x maps the vertices to [0, 1]", "χ is any colouring"),
        depends_on=("piece", "a-values"),
    ),
    Statement(
        id="pos-at-depth",
        kind="proposition",
        title="pos, one depth at a time",
        text=(
            "Start with every vertex at ½, and apply the last step of pos to all of them at once,"
            " d + 1 times. The lowest d + 1 colours then stand at pos, so depth k − 1 is pos "
            "itself."
        ),
        formula=r"\chi(v) \leq d + 1 \ \Rightarrow\ x_d(v) = \mathrm{pos}(v)",
        place=Place("", "Beyond the paper"),
        hypotheses=("χ is a proper colouring", "α ≥ 0"),
        depends_on=("pos",),
    ),
    Statement(
        id="local-rule-ratio",
        kind="proposition",
        title="The ratio of any local rule",
        text=(
            "Replace the last step of pos by a rule p(a_in, a_out), at α = 0. If p·a_out + (1 − "
            "p)·a_in is at least c·max(p·a_in, (1 − p)·a_out) whenever a_in + a_out ≥ 0, the "
            "resulting assignment x has this ratio. pos has c = 2."
        ),
        formula=r"\mathrm{val}_G(x) \geq \frac{c}{c + 2}\,\mathrm{maxval}(G)",
        place=Place("", "Beyond the paper"),
        hypotheses=("χ is a proper colouring", "0 ≤ p ≤ 1", "c ≥ 0"),
        depends_on=("piece", "a-values"),
    ),
)
