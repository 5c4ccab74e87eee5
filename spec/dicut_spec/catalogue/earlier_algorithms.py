"""What the seven earlier algorithms in the paper's table rest on."""

from dicut_spec.statements import Place, Statement

_GVV = Place("", "Guruswami, Velingker and Velusamy 2017")
_CGV = Place("", "Chou, Golovnev and Velusamy 2020")
_HSV = Place("", "Hwang, Singer and Velusamy 2024")
_SSSV = Place("", "Saxena, Singer, Sudan and Velusamy 2023")

STATEMENTS = (
    Statement(
        id="bias",
        kind="definition",
        title="Bias and total bias",
        text="A vertex's bias is its out-degree less its in-degree, as a share of its degree. The "
        "total bias B is the mean of the absolute bias over the ends of the edges.",
        formula=r"\mathrm{bias}(v) = \frac{\mathrm{out}(v) - \mathrm{in}(v)}{\deg(v)}, \quad "
        r"B = \frac{1}{2m} \sum_v |\mathrm{out}(v) - \mathrm{in}(v)|",
        place=_GVV,
        depends_on=("degree",),
    ),
    Statement(
        id="bias-ceiling",
        kind="lemma",
        title="The total bias bounds every cut",
        text="No assignment has a value above (1 + B)/2.",
        formula=r"\mathrm{maxval}(G) \leq \frac{1 + B}{2}",
        place=_GVV,
        depends_on=("bias", "max-value"),
    ),
    Statement(
        id="tilted-cut",
        kind="lemma",
        title="Tilting a random cut towards the bias",
        text="Let x(v) be ½ + δ if v has more edges out than in, and ½ − δ if not. Its value is at "
        "least ¼ at δ = 0, at least B at δ = ½, and a parabola in between.",
        formula=r"\mathrm{val}_G(x) \geq \frac{1}{4} + \delta B - \delta^2 (1 - 2B)",
        place=_CGV,
        hypotheses=("0 ≤ δ ≤ ½",),
        depends_on=("bias", "value"),
    ),
    Statement(
        id="gvv-ratio",
        kind="theorem",
        title="The larger of ¼ and B is a 2/5-approximation",
        text="The larger of ¼ and B is at most maxval, and at least 2/5 of it. It grows with B, so "
        "an underestimate of B never overshoots.",
        formula=r"\frac{2}{5} \mathrm{maxval}(G) \leq \max(1/4, B) \leq \mathrm{maxval}(G)",
        place=_GVV,
        depends_on=("bias-ceiling", "tilted-cut", "rounding"),
    ),
    Statement(
        id="cgv-ratio",
        kind="theorem",
        title="The best tilt gives a 4/9-approximation",
        text="Let f(B) be ¼ + B²/(4(1 − 2B)) up to B = ⅓, and B beyond. It is at most maxval, and "
        "at least 4/9 of it. It grows with B, so an underestimate of B never overshoots.",
        formula=r"\frac{4}{9} \mathrm{maxval}(G) \leq f(B) \leq \mathrm{maxval}(G)",
        place=_CGV,
        depends_on=("bias-ceiling", "tilted-cut", "rounding"),
    ),
    Statement(
        id="oblivious-rule",
        kind="algorithm",
        title="The best known oblivious rule",
        text="Each vertex joins the source side with a probability that depends on its bias alone, "
        "and rises linearly from 0 at bias −β to 1 at bias β = 149/309.",
        formula=r"x(v) = \min(1, \max(0, \frac{1}{2} + \frac{\mathrm{bias}(v)}{2\beta}))",
        place=_HSV,
        depends_on=("bias",),
    ),
    Statement(
        id="oblivious-ratio",
        kind="theorem",
        title="The oblivious rule is a 0.485-approximation",
        text="The rule's value is at least 0.485 of maxval. It can be below 0.49 of it, on two "
        "vertices with ten edges one way and nine back.",
        formula=r"0.485 \, \mathrm{maxval}(G) \leq \mathrm{val}_G(x) \leq \mathrm{maxval}(G)",
        place=_HSV,
        depends_on=("oblivious-rule", "max-value", "rounding"),
    ),
    Statement(
        id="layered-weights",
        kind="lemma",
        title="Layered sampling weights every edge fairly",
        text="Layer a samples edges at the rate 2^−a and vertices at the rate min(1, θ·2^a). Class "
        "each end of an edge by the last layer that holds C of its other edges. Count the edge if "
        "both ends are sampled in their classes' layers and it is sampled in the lower one, with "
        "the inverse of that chance as its weight. Every edge has expected weight 1. With a "
        "single layer the weight is 1/θ².",
        formula=r"\mathbb{E}[w(e)] = 1",
        place=_SSSV,
        hypotheses=("Vertices and edges are sampled independently, and the layers are nested",),
        depends_on=("graph",),
    ),
    Statement(
        id="half-integral-rounding",
        kind="lemma",
        title="A half-integral point earns half of its LP value",
        text="The LP relaxation counts min(x(u), 1 − x(v)) for the edge u→v, which is at least its "
        "chance of being cut. If every x(v) is 0, ½ or 1, it is at most twice that chance.",
        formula=r"\mathrm{val}_G(x) \leq \frac{1}{m} \sum_{u \to v} \min(x_u, 1 - x_v) "
        r"\leq 2 \, \mathrm{val}_G(x)",
        place=Place("", "Folklore"),
        hypotheses=("Every x(v) is 0, ½ or 1",),
        depends_on=("value",),
    ),
)
