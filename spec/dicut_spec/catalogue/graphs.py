"""Multisets, graphs and cuts."""

from dicut_spec.statements import Place, Statement

STATEMENTS = (
    Statement(
        id="multiset",
        kind="definition",
        title="Multisets",
        text=(
            "A collection that may hold an element several times. Its size counts every copy, and"
            " a uniform draw picks each element in proportion to its copies."
        ),
        formula=r"\mathrm{Unif}(S)(s) = \frac{\mathrm{mult}_S(s)}{|S|}",
        place=Place("3.1", "first paragraph"),
    ),
    Statement(
        id="orderings",
        kind="definition",
        title="Orderings of a multiset",
        text=(
            "The sequences in which each element appears exactly as often as it does in the "
            "multiset."
        ),
        formula=r"|\{i : \sigma(i) = s\}| = \mathrm{mult}_S(s)",
        place=Place("3.1", "second paragraph"),
        depends_on=("multiset",),
    ),
    Statement(
        id="graph",
        kind="definition",
        title="Graphs",
        text=(
            "A finite set of vertices and a multiset of directed edges, none from a vertex to "
            "itself. We write n for the number of vertices and m for the number of edges."
        ),
        formula=r"G = (V, E),\quad E \subseteq \{(u, v) : u \neq v\}",
        place=Place("3.2", "first paragraph"),
        depends_on=("multiset",),
    ),
    Statement(
        id="degree",
        kind="definition",
        title="Degrees",
        text=(
            "The edges into and out of a vertex, counted with their repeats. A graph is D-bounded"
            " if no total degree exceeds D."
        ),
        formula=r"\deg(v) = \deg_{\mathrm{in}}(v) + \deg_{\mathrm{out}}(v)",
        place=Place("3.2", "second paragraph"),
        depends_on=("graph",),
    ),
    Statement(
        id="value",
        kind="definition",
        title="The value of an assignment",
        text=(
            "The share of the edges that run from a vertex at 1 to a vertex at 0. For a "
            "fractional assignment it is the expected share, when each vertex goes to 1 "
            "independently with its own probability."
        ),
        formula=r"\mathrm{val}_G(x) = \frac{1}{m} \sum_{(u,v) \in E} x(u)\,(1 - x(v))",
        place=Place("3.2", "Equation 3.1"),
        hypotheses=("G has an edge", "x maps the vertices to [0, 1]"),
        depends_on=("graph",),
    ),
    Statement(
        id="rounding",
        kind="proposition",
        title="Rounding",
        text=(
            "Some Boolean assignment is worth at least as much as a fractional one, and some at "
            "most as much."
        ),
        formula=r"\mathrm{val}_G(y) \leq \mathrm{val}_G(x) \leq \mathrm{val}_G(z)",
        place=Place("3.2", "Proposition 3.2"),
        hypotheses=("x maps the vertices to [0, 1]",),
        depends_on=("value",),
    ),
    Statement(
        id="max-value",
        kind="definition",
        title="The maximum directed cut",
        text="The greatest value of any Boolean assignment.",
        formula=r"\mathrm{maxval}(G) = \max_{x : V \to \{0,1\}} \mathrm{val}_G(x)",
        place=Place("3.2", "Equation 3.3"),
        depends_on=("value",),
    ),
    Statement(
        id="induced-subgraph",
        kind="definition",
        title="Induced subgraphs",
        text=(
            "A set of vertices, with every copy of every edge that has both of its ends in the set."
        ),
        formula=r"G[U] = (U,\ \{(u, v) \in E : u, v \in U\})",
        place=Place("3.2", "before Proposition 3.4"),
        depends_on=("graph",),
    ),
    Statement(
        id="induced-twice",
        kind="proposition",
        title="Inducing twice",
        text=(
            "Restricting to a set and then to a part of it is the same as restricting to that "
            "part at once."
        ),
        formula=r"(G[U])[W] = G[W]",
        place=Place("3.2", "Proposition 3.4"),
        hypotheses=("W ⊆ U ⊆ V",),
        depends_on=("induced-subgraph",),
    ),
    Statement(
        id="ball",
        kind="definition",
        title="Balls",
        text=(
            "The vertices within ℓ steps of a centre, where a step may follow an edge in either "
            "direction."
        ),
        formula=r"\mathrm{ball}_G^{\ell}(v) = \{u : \mathrm{dist}(u, v) \leq \ell\}",
        place=Place("3.2", "before Proposition 3.5"),
        depends_on=("graph",),
    ),
    Statement(
        id="ball-size",
        kind="proposition",
        title="The size of a ball",
        text=("With bounded degrees, the size of a ball does not depend on the size of the graph."),
        formula=r"|\mathrm{ball}_G^{\ell}(v)| \leq 2 D^{\ell}",
        place=Place("3.2", "Proposition 3.5"),
        hypotheses=("G is D-bounded", "D ≥ 2"),
        depends_on=("ball", "degree"),
    ),
    Statement(
        id="colored-graph",
        kind="definition",
        title="Coloured graphs",
        text=(
            "A graph with one of the colours 1 to k on each vertex, such that the two ends of "
            "every edge differ."
        ),
        formula=r"\chi : V \to [k],\quad (u, v) \in E \Rightarrow \chi(u) \neq \chi(v)",
        place=Place("3.2", "Definition 3.6"),
        depends_on=("graph",),
    ),
)
