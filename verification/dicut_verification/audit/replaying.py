"""The audit of one saved counterexample, on the seeds that showed it."""

from collections.abc import Sequence

from dicut_spec.errors import InputError
from dicut_verification.audit.estimators.measuring import bound
from dicut_verification.audit.estimators.space import measure_growth
from dicut_verification.audit.shared.counterexamples import Saved
from dicut_verification.audit.shared.examiner import RUN_COST, Examiner
from dicut_verification.audit.shared.plans import Plan, Stage
from dicut_verification.audit.shared.rates import FALSE_ALARM, rate_test
from dicut_verification.audit.shared.results import Check
from dicut_verification.audit.shared.shrinking import reproduce

REPLAY_WORK = 100_000


class ReplayPlan(Plan):
    shrinks = False

    def __init__(self, examiner: Examiner, saved: Saved, measures: bool) -> None:
        super().__init__(examiner)
        if not saved.instance.within_degree(examiner.claim.max_degree):
            raise InputError("the counterexample has a degree above the claim's max_degree")
        if not examiner.admits(saved.instance):
            raise InputError("the counterexample needs more colours than the claim has")
        self.saved = saved
        self.measures = measures
        self.notes.append("This replayed one counterexample. It is not a whole audit.")

    def stages(self) -> Sequence[Stage]:
        return [Stage("the replay", self._replay, (self.saved.check,))]

    def _replay(self) -> None:
        examiner, saved = self.examiner, self.saved
        check, instance, seed = saved.check, saved.instance, saved.seed
        if check == "space" and instance.memory is None:
            if growth := measure_growth(examiner, instance.family, seed):
                self.details[check] = f"it retained {growth.summary()}"
        elif examiner.is_certain(check):
            attempts = 1 + REPLAY_WORK // (len(instance) + RUN_COST)
            reproduce(examiner, check, instance, seed, attempts)
        else:
            self._test_rate([check])
            self._test_rate(examiner.sides)
        if self.measures and check == "ratio" and (found := bound(examiner, instance, seed)):
            self.best_ratio, self.witness = found.ratio, found.witness
        if examiner.evidence and check not in examiner.evidence:
            self.doubt([check], "something else went wrong first")

    def _test_rate(self, sides: Sequence[Check]) -> None:
        examiner, saved = self.examiner, self.saved
        if not examiner.evidence:
            half = FALSE_ALARM / 2
            test = rate_test(examiner, saved.instance, sides, saved.seed, half)
            if test.evidence:
                examiner.evidence[test.evidence.check] = test.evidence
