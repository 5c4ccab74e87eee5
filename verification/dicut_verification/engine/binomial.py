"""Exact binomial tests. A true claim fails one with probability at most its false-alarm rate."""

from fractions import Fraction

from dicut_reference.comparison import Comparison, at_least

FALSE_ALARM = Fraction(1, 10**6)


def upper_tail(count: int, trials: int, rate: Fraction | float) -> Fraction:
    """The chance of `count` or more events in independent trials.

    >>> upper_tail(2, 3, Fraction(1, 2))
    Fraction(1, 2)
    """
    hit, whole = Fraction(rate).as_integer_ratio()
    miss = whole - hit
    if not miss:
        return Fraction(count <= trials)
    # Each term comes from the one before, in whole numbers: that keeps 10⁴ trials quick.
    term, below = miss**trials, 0
    for events in range(min(count, trials + 1)):
        below += term
        term = term * (trials - events) * hit // ((events + 1) * miss)
    return 1 - Fraction(below, whole**trials)


def rate_at_most(
    count: int, trials: int, rate: Fraction | float, false_alarm: Fraction | float = FALSE_ALARM
) -> Comparison:
    """Fails if so many events are too unlikely for their chance to be at most `rate`."""
    label = f"p-value of {count} in {trials} at a rate of at most {float(rate):.4g}"
    return at_least(upper_tail(count, trials, rate), Fraction(false_alarm), label)


def rate_equals(
    count: int, trials: int, rate: Fraction | float, false_alarm: Fraction | float = FALSE_ALARM
) -> Comparison:
    """The two-sided test, with half of the false-alarm rate in each tail."""
    tails = upper_tail(count, trials, rate), upper_tail(trials - count, trials, 1 - Fraction(rate))
    label = f"p-value of {count} in {trials} at a rate of {float(rate):.4g}"
    return at_least(2 * min(tails), Fraction(false_alarm), label)
