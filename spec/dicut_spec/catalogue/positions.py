"""The fractional cut pos, and why it is a ½-approximation."""

from dicut_spec.statements import Erratum, Place, Statement

PROPER = "χ is a proper colouring"
ALPHA = "α ≥ 0"

STATEMENTS = (
    Statement(
        id="edge-parts",
        kind="definition",
        title="The four parts of a vertex's edges",
        text=(
            "The edges at a vertex, split by whether they come in or go out, and by whether the "
            "far end has a lower or a higher colour."
        ),
        formula=r"E_{\mathrm{in},\mathrm{lo}}(v) = \{(u, v) \in E : \chi(u) < \chi(v)\},\ \ldots",
        place=Place("7.1", "Equation 7.2"),
        hypotheses=(PROPER,),
        depends_on=("colored-graph",),
    ),
    Statement(
        id="y-values",
        kind="definition",
        title="The weights y",
        text=(
            "The number of edges to higher colours, raised if need be to α times the number to "
            "lower colours. Likewise for y_out. Both can be 0 when α is."
        ),
        formula=(
            r"y_{\mathrm{in}}(v) = \max(|E_{\mathrm{in},\mathrm{hi}}(v)|,\ "
            r"\alpha\,|E_{\mathrm{in},\mathrm{lo}}(v)|)"
        ),
        place=Place("7.1", "Equation 7.3"),
        hypotheses=(PROPER, ALPHA),
        depends_on=("edge-parts",),
    ),
    Statement(
        id="pos",
        kind="algorithm",
        title="The fractional cut pos",
        text=(
            "Place the vertices in order of colour. z_in sums pos over the lower in-neighbours, "
            "and z_out sums 1 − pos over the lower out-neighbours. With z = z_in − z_out, pos is "
            "1 if z ≤ −y_in; otherwise it is the ratio shown if z ≤ y_out; otherwise it is 0."
        ),
        formula=(
            r"\mathrm{pos}(v) = \mathrm{cutoff}_v(z) = \frac{y_{\mathrm{out}} - "
            r"z}{y_{\mathrm{in}} + y_{\mathrm{out}}} \quad (-y_{\mathrm{in}} < z \leq "
            r"y_{\mathrm{out}})"
        ),
        place=Place("7.1", "Algorithm 4"),
        hypotheses=(PROPER, ALPHA),
        depends_on=("y-values",),
    ),
    Statement(
        id="a-values",
        kind="definition",
        title="The stakes a",
        text=(
            "At α = 0, a_out is the most that a vertex can gain by standing at 1 and not 0, and "
            "a_in the most that it can gain the other way."
        ),
        formula=(
            r"a_{\mathrm{in}} = y_{\mathrm{in}} + z_{\mathrm{in}} - z_{\mathrm{out}},\quad "
            r"a_{\mathrm{out}} = y_{\mathrm{out}} + z_{\mathrm{out}} - z_{\mathrm{in}}"
        ),
        place=Place("7.1", "Equation 7.6"),
        hypotheses=(PROPER, ALPHA),
        depends_on=("y-values", "pos"),
    ),
    Statement(
        id="pos-as-truncated-ratio",
        kind="claim",
        title="pos is a truncated ratio",
        text=(
            "pos is 1 if a_in ≤ 0; otherwise it is the ratio shown if a_out ≥ 0; otherwise it is 0."
        ),
        formula=(
            r"\mathrm{pos}(v) = \frac{a_{\mathrm{out}}}{a_{\mathrm{in}} + a_{\mathrm{out}}} "
            r"\quad (a_{\mathrm{in}} > 0,\ a_{\mathrm{out}} \geq 0)"
        ),
        place=Place("7.1", "Equation 7.8"),
        hypotheses=(PROPER, ALPHA),
        depends_on=("pos", "a-values"),
    ),
    Statement(
        id="pos-half-approximation",
        kind="lemma",
        title="pos is a ½-approximation",
        text=(
            "pos earns at least ½ − α of the best cut. Summing the telescoping steps gives "
            "4·val(pos) ≥ 2·maxval − α."
        ),
        formula=(
            r"\left(\frac{1}{2} - \alpha\right) \mathrm{maxval}(G) \leq "
            r"\mathrm{val}_G(\mathrm{pos}) \leq \mathrm{maxval}(G)"
        ),
        place=Place("7.1", "Lemma 7.9"),
        hypotheses=(PROPER, ALPHA),
        depends_on=("telescope-step", "quarter-bound", "rounding"),
    ),
    Statement(
        id="pre",
        kind="definition",
        title="The path from x to pos",
        text=(
            "Sort the vertices by colour, breaking ties in any way. pre_j is pos on the first j "
            "of them and x on the rest, so step j moves one vertex, w."
        ),
        formula=(
            r"\mathrm{pre}_{j,x}(v) = \mathrm{pos}(v)\ \mathrm{if}\ \pi(v) \leq j,\ "
            r"\mathrm{else}\ x(v)"
        ),
        place=Place("7.1", "Equation 7.10"),
        hypotheses=(PROPER, ALPHA),
        depends_on=("pos",),
    ),
    Statement(
        id="piece",
        kind="lemma",
        title="What one step loses",
        text=(
            "The loss L_j(x) = m·(val(pre_{j−1,x}) − val(pre_{j,x})) depends only on the "
            "neighbours of w. x_in sums x over its higher in-neighbours, and x_out sums 1 − x "
            "over its higher out-neighbours."
        ),
        formula=(
            r"L_j(x) = (x(w) - \mathrm{pos}(w))\,(z_{\mathrm{out}} - z_{\mathrm{in}} + "
            r"x_{\mathrm{out}} - x_{\mathrm{in}})"
        ),
        place=Place("7.1", "Lemma 7.11"),
        hypotheses=(PROPER, ALPHA, "x is Boolean"),
        depends_on=("pre", "value"),
    ),
    Statement(
        id="piece-opt",
        kind="lemma",
        title="A bound on that loss",
        text=(
            "A step loses at most this many edges if both stakes are positive, and none "
            "otherwise. The paper says so of a best cut. It is true of every Boolean assignment."
        ),
        formula=(
            r"L_j(x) \leq \frac{a_{\mathrm{in}}\,a_{\mathrm{out}}}{a_{\mathrm{in}} + "
            r"a_{\mathrm{out}}}"
        ),
        place=Place("7.1", "Lemma 7.12"),
        hypotheses=(PROPER, ALPHA, "x is Boolean"),
        depends_on=("piece", "pos-as-truncated-ratio"),
    ),
    Statement(
        id="telescope-step",
        kind="lemma",
        title="Each step gains twice its loss",
        text=(
            "In one step, the assignments that start at all 0 and at all 1 together gain twice "
            "what x loses, less α for each edge from w to a lower colour."
        ),
        formula=(
            r"-L_j(\mathbf{0}) - L_j(\mathbf{1}) \geq 2 L_j(x) - "
            r"\alpha\,(|E_{\mathrm{in},\mathrm{lo}}(w)| + |E_{\mathrm{out},\mathrm{lo}}(w)|)"
        ),
        place=Place("7.1", "Lemma 7.13"),
        hypotheses=(PROPER, ALPHA, "x is Boolean"),
        depends_on=("piece", "piece-opt"),
    ),
    Statement(
        id="quarter-bound",
        kind="claim",
        title="A quarter of the edges can be cut",
        text=(
            "Putting every vertex at ½ cuts a quarter of the edges, so some Boolean assignment "
            "does too."
        ),
        formula=r"\mathrm{maxval}(G) \geq \frac{1}{4}",
        place=Place("7.1", "end of the proof of Lemma 7.9"),
        hypotheses=("G has an edge",),
        depends_on=("max-value", "rounding"),
    ),
)

ERRATA = (
    Erratum(
        id="zero-denominator",
        title="y_in + y_out can be 0",
        as_written=(
            "y_in + y_out > 0 at every vertex that is not isolated, for every α ≥ 0. The proof of"
            " Lemma 7.13 then takes a_out ≤ 0 to imply pos = 0."
        ),
        counterexample=(
            "At α = 0, vertex 1 of {0→1} with χ = (1, 2) has y_in = y_out = 0. Vertex 1 of {0→1, "
            "1→0} has a_out = 0 and pos = 1."
        ),
        repair=(
            "Test the three cases in order. The middle one is then reached only with a positive "
            "denominator, and the lemmas stand."
        ),
        place=Place("7.1", "Equation 7.4"),
        affects=("y-values", "pos", "pos-as-truncated-ratio", "telescope-step"),
    ),
    Erratum(
        id="color-order",
        title="The order π need not exist",
        as_written="The vertices can be ordered so that π(u) < π(v) implies χ(u) < χ(v).",
        counterexample=(
            "No order does so once two vertices share a colour, as in {0→1, 0→2} with χ = (1, 2, "
            "2)."
        ),
        repair=(
            "Ask for the converse: sort by colour, with any tie-break. The proofs compare only "
            "the two ends of an edge."
        ),
        place=Place("7.1", "before Equation 7.10"),
        affects=("pre", "piece"),
    ),
)
