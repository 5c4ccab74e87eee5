"""A limit on the work of classifying edges, which grows steeply with the radius and the degrees."""

from dicut_spec.errors import InputError

# A step is one look at an edge. This many take a minute or two.
MOST_STEPS = 200_000_000
# What a root or a type costs besides its edges.
OVERHEAD_STEPS = 40
_HEAD_START = 0.01


class Work:
    """Steps are granted as the job advances, so one far beyond the limit is refused at its start.

    Steps are counted and not timed, so an input is refused on every machine or on none.

    >>> work = Work(limit=1000)
    >>> work.reach(0.5)
    >>> work.spend(400)
    >>> work.spend(400)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    dicut_spec.errors.InputError: listing these types would pass the limit of 1,000 steps: ...
    """

    def __init__(self, limit: int = MOST_STEPS) -> None:
        self.limit = limit
        self.granted = float(limit)
        self.spent = 0

    def reach(self, share: float) -> None:
        """Say what share of the job will be done once the next piece is."""
        self.granted = self.limit * min(1.0, _HEAD_START + share)

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent > self.granted:
            raise self.refusal()

    def refusal(self) -> InputError:
        return InputError(
            f"listing these types would pass the limit of {self.limit:,} steps: lower --radius, "
            "sample fewer edges with --sample-rate or --roots, or give `types` more --max-steps"
        )
