"""The paper's constants satisfy what its proofs need, for every ε < 1/100 and every k."""

from fractions import Fraction

import z3

from dicut_spec import formulas
from dicut_spec import multipass_constants as constants
from dicut_spec.multipass_constants import ALPHA, SHRINK, Power, hoeffding_tail
from dicut_verification.proofs.smt.solver import Obligation

_k, _a, _epsilon = z3.Reals("k a epsilon")
_SMALL = [_epsilon > 0, _epsilon < constants.EPSILON_LIMIT]


def _below(name: str, small: Power, large: Power) -> Obligation:
    return Obligation(name, [_a >= 1, _a <= _k], z3.And(small.below(large)))


def _fan_out_and_tolerances() -> tuple[Power, Power, Power]:
    """D, δ_{a−1} and δ_a."""
    return constants.fan_out(_k), constants.tolerance(_k, _a - 1), constants.tolerance(_k, _a)


def neighbor_sample() -> list[Obligation]:
    draws, delta, _ = _fan_out_and_tolerances()
    return [_below("2·exp(−2Dδ²) < δ, for δ = δ_{a−1}", hoeffding_tail(draws, delta), delta)]


def sampled_z() -> list[Obligation]:
    draws, delta, _ = _fan_out_and_tolerances()
    tail = hoeffding_tail(draws, 8 * delta)
    return [_below("2·exp(−2D(8δ)²) < 2δ, for δ = δ_{a−1}", tail, 2 * delta)]


def sampled_pos() -> list[Obligation]:
    _, previous, delta = _fan_out_and_tolerances()
    return [
        *sampled_z(),
        _below("10δ_{a−1}/α < δ_a", 10 * previous / ALPHA, delta),
        _below("4δ_{a−1} < δ_a", 4 * previous, delta),
    ]


def tolerances_rise() -> list[Obligation]:
    _, previous, delta = _fan_out_and_tolerances()
    return [_below("δ_{a−1} < δ_a", previous, delta)]


def edge_bias() -> list[Obligation]:
    return [_below("10δ_k < ε⁵", 10 * constants.tolerance(_k, _k), Power(5))]


def edge_sample() -> list[Obligation]:
    tail = hoeffding_tail(constants.fan_out(_k), Power(5))
    return [_below("2·exp(−2Dε¹⁰) < ε²⁰", tail, Power(20))]


def sampled_value() -> list[Obligation]:
    """With b = t = ε⁵, the event of `edge_sample` is the only way to fail."""
    alpha, shrink, best, earned, mean = z3.Reals("alpha s maxval val mean")
    output, floor = (1 - shrink) * mean, formulas.half_ratio(alpha) - 3 * shrink / 2
    fifth, paper = Power(5).at(_epsilon), [ALPHA.at(_epsilon), SHRINK.at(_epsilon)]
    return [
        Obligation(
            "a mean within s/4 of val(pos) puts Out between (½ − α − 3s/2)·maxval and maxval",
            [
                z3.And(alpha >= 0, shrink >= 0, shrink <= 1, best >= formulas.QUARTER),
                z3.And(formulas.half_ratio(alpha) * best <= earned, earned <= best),
                z3.And(mean - earned <= shrink / 4, earned - mean <= shrink / 4),
            ],
            z3.And(floor * best <= output, output <= best),
        ),
        *edge_bias(),
        *edge_sample(),
        Obligation(
            "b + t ≤ s/4 and α + 3s/2 ≤ 200ε⁵",
            [*_SMALL, alpha == paper[0], shrink == paper[1]],
            z3.And(2 * fifth <= shrink / 4, floor >= formulas.HALF - 200 * fifth),
        ),
    ]


def theorem() -> list[Obligation]:
    best, kept, output, out_ratio = z3.Reals("maxval kept output ratio")
    dropped, limit = constants.dropped_limit(_epsilon), constants.color_limit(_epsilon)
    rounded = [*_SMALL, _k <= limit, _k > limit - 1]
    failure = 1 / (dropped * _k) + Power(10).at(_epsilon)
    return [
        Obligation(
            "the colouring or the sample fails with probability at most 1/10",
            rounded,
            failure <= Fraction(1, 10),
        ),
        Obligation("k + 1 passes are at most 200/ε", rounded, _k + 1 <= 200 / _epsilon),
        Obligation(
            "scaled to all the edges, the ratio ½ − 200ε⁵ on G′ gives ½ − ε on G",
            [
                *_SMALL,
                out_ratio == formulas.HALF - 200 * Power(5).at(_epsilon),
                # `kept` is the best cut of G′, as a share of the edges of G.
                z3.And(best >= formulas.QUARTER, kept <= best, kept >= best - dropped),
                z3.And(out_ratio * kept <= output, output <= kept),
            ],
            z3.And((formulas.HALF - _epsilon) * best <= output, output <= best),
        ),
        Obligation(
            "the words kept are within the repaired bound",
            rounded,
            constants.words_exponent(_k) <= constants.space_exponent(_epsilon),
        ),
    ]
