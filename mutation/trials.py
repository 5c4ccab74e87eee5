"""Trying the tests on one mutant, with the likeliest killers first."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Literal

import pytest

from forks import OUT_OF_TIME, STALLED, Send, in_fork, run_tests
from mutants import Mutant
from reach import Reach

Verdict = Literal["killed", "timed out", "survived", "unreached"]


class Trials:
    """`killers` names the test that last killed each mutant. It only orders the tests."""

    def __init__(
        self,
        items: Mapping[str, pytest.Item],
        reaches: Mapping[str, Reach],
        killers: Mapping[str, str],
        patience: float,
    ) -> None:
        self.items, self.reaches, self.killers, self.patience = items, reaches, killers, patience
        self.passes_unmutated: dict[str, bool] = {}
        self.callers: defaultdict[str, list[str]] = defaultdict(list)
        for test in filter(lambda test: not reaches[test].problem, items):
            for function in reaches[test].lines:
                self.callers[function].append(test)
        self.kills: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for mutant, test in killers.items():
            self.kills[mutant.partition(": ")[0]][test] += 1

    def judge(self, mutant: Mutant) -> tuple[Verdict, str | None]:
        """The verdict and the killer, which run alone fails with the mutant and passes without."""
        tests = self._chosen(mutant)
        if not tests:
            return "unreached", None
        while tests:
            passed, ending = self._run(mutant, tests)
            if passed == len(tests) or ending == STALLED:
                break
            suspect, tests = tests[passed], tests[passed + 1 :]
            if passed:
                passed, ending = self._run(mutant, [suspect])
            if not passed and ending != STALLED and self._is_sound(suspect):
                self.kills[mutant.function.name][suspect] += 1
                return "timed out" if ending == OUT_OF_TIME else "killed", suspect
        return "survived", None

    def _chosen(self, mutant: Mutant) -> list[str]:
        """The tests that run the changed statement, as many as fit in the patience."""
        function, offsets = mutant.function.name, mutant.offsets
        tests = [t for t in self.callers[function] if offsets & {*self.reaches[t].lines[function]}]
        # The cases of one parametrised test are alike, so each further one counts as dearer.
        cases: Counter[str] = Counter()
        price = {}
        for test in sorted(tests, key=self._seconds):
            cases[family := test.partition("[")[0]] += 1
            price[test] = self._seconds(test) * cases[family] / (1 + 4 * self.kills[function][test])
        tests.sort(key=lambda test: (test != self.killers.get(mutant.name), price[test]))
        chosen, spent = [], 0.0
        for test in tests:
            if spent < self.patience:
                chosen.append(test)
                spent += self._seconds(test)
        return chosen

    def _seconds(self, test: str) -> float:
        return self.reaches[test].seconds

    def _is_sound(self, test: str) -> bool:
        if test not in self.passes_unmutated:
            self.passes_unmutated[test] = self._run(None, [test]) == (1, None)
        return self.passes_unmutated[test]

    def _run(self, mutant: Mutant | None, tests: Sequence[str]) -> tuple[int, str | None]:
        """How many tests passed before the first that did not, and any abnormal ending."""

        def work(send: Send) -> None:
            if mutant:
                mutant.install()
            limits = [1 + 5 * self._seconds(test) for test in tests]
            for passed in run_tests([self.items[test] for test in tests], limits):
                if not passed:
                    return
                send(True)

        sent, ending = in_fork(work)
        return len(sent), ending
