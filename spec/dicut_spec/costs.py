"""What each theorem costs at the paper's constants, repaired, and one at this project's.

Some of the numbers are towers, so all are held as logarithms, and those as Decimals. Space is in
words of O(log n) bits. The paper leaves N, λ and t unstated, so we use upper bounds of our own.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction
from math import floor

from dicut_spec import fan_out_constants, multipass_constants
from dicut_spec.single_pass_constants import Reduction

_WIDE = Context(prec=40, Emax=MAX_EMAX, Emin=MIN_EMIN)


@dataclass(frozen=True)
class Cost:
    """`log_space` and each of `log_constants` are logarithms to base 10."""

    passes: int
    colors: int
    log_space: Decimal
    log_constants: Mapping[str, Decimal]


def power_of_ten(log: Decimal) -> str:
    """The number with this logarithm, as a reader would write it.

    >>> [power_of_ten(Decimal(log)) for log in ("2", "-8.52", "1.6e11")]
    ['100', '10^-8.5', '10^(1.6·10^11)']
    """
    if 0 <= log < 6:
        return f"{round(10**log):,}"
    if -(10**6) < log < 10**6:
        return f"10^{log:.1f}"
    mantissa, exponent = f"{log:.1e}".split("e")
    return f"10^({mantissa}·10^{int(exponent)})"


def multipass(epsilon: Fraction) -> Cost:
    """D roots, each with (10D)ᵏ words. An ε above the proof's limit costs what the limit does."""
    epsilon = min(epsilon, multipass_constants.EPSILON_LIMIT)
    colors = floor(multipass_constants.color_limit(epsilon))
    with localcontext(_WIDE):
        fan_out = multipass_constants.fan_out(colors).exponent * _log(epsilon)
        return Cost(colors + 1, colors, fan_out + colors * (1 + fan_out), {"fan_out": fan_out})


def small_fan_out(epsilon: Fraction) -> Cost:
    """The same algorithm at this project's constants, with the bound on words that Coq proves."""
    chosen = fan_out_constants.parameters_for(epsilon)
    with localcontext(_WIDE):
        space = sum((exponent * _log(base) for base, exponent in chosen.word_factors), Decimal(0))
        constants = {"fan_out": _log(chosen.fan_out), "roots": _log(chosen.roots)}
        return Cost(chosen.passes, chosen.colors, space, constants)


@dataclass(frozen=True)
class TypeBounds:
    """Upper bounds over all types of k colours, radius ℓ and degree D."""

    colors: int
    radius: int
    max_degree: int

    @property
    def size(self) -> Decimal:
        """a: the vertices of two trees that branch D − 1 ways."""
        branching = Decimal(self.max_degree - 1)
        if branching == 1:
            return Decimal(2 * (self.radius + 1))
        return 2 * (branching ** (self.radius + 1) - 1) / (branching - 1)

    @property
    def edges(self) -> Decimal:
        return self.size * self.max_degree / 2

    @property
    def log_count(self) -> Decimal:
        """N: each of a vertices picks a colour, and for each of D out-edges a head or none."""
        return self.size * (_log(self.colors) + self.max_degree * _log(self.size + 1))

    @property
    def log_inverse_norm(self) -> Decimal:
        """λ: with e edges the diagonal is at least e^−e, and each edge costs 2 over that."""
        return self.edges * (_log(2) + self.edges * _log(self.edges))

    @property
    def log_overlaps(self) -> Decimal:
        """Δ."""
        return _log(2) + (2 * self.radius + 4) * _log(self.max_degree)


def adversarial(epsilon: Fraction, max_degree: int, vertices: int) -> Cost:
    """For each type and guess, n^(1−c) vertices with their degrees and edges."""
    reduction = Reduction(epsilon)
    types = TypeBounds(reduction.colors, reduction.colors, max_degree)
    guesses = (vertices * max_degree // 2).bit_length()
    with localcontext(_WIDE):
        count, saving = types.log_count, 1 / (2 * types.size)
        accuracy, failure = _log(reduction.accuracy) - count, _log(reduction.failure) - count
        spread = _log(8 * max_degree) + types.log_overlaps - 2 * accuracy - failure
        least_vertices = 2 * types.size * (_log(4) - failure) + 2 * spread
        space = count + _log(guesses * (max_degree + 2)) + (1 - saving) * _log(vertices)
        constants = {"types": count, "c": _log(saving), "least_vertices": least_vertices}
        return Cost(1, reduction.colors, space, constants)


def random_order(epsilon: Fraction, max_degree: int) -> Cost:
    """t visible neighbourhoods, accurate to η/2λ, or the whole of a stream too short for them."""
    reduction = Reduction(epsilon)
    types = TypeBounds(reduction.colors, reduction.colors, max_degree)
    with localcontext(_WIDE):
        count, norm = types.log_count, types.log_inverse_norm
        # N is far above log(3/δ), so 2N bounds the numerator of `enough_roots`.
        roots = count - 2 * (_log(reduction.accuracy / 2) - norm)
        least_edges = 2 * roots + types.log_overlaps + _log(3 / (2 * reduction.failure))
        space = _log(2) + max(roots + _log(types.edges), least_edges)
        constants = {
            "types": count,
            "inverse_norm": norm,
            "roots": roots,
            "least_edges": least_edges,
        }
        return Cost(1, reduction.colors, space, constants)


def _log(number: Fraction | Decimal | int) -> Decimal:
    if isinstance(number, Fraction):
        return _log(number.numerator) - _log(number.denominator)
    return Decimal(number).log10()
