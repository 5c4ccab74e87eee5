"""Which lines each test runs, and how long it takes. Stale figures can only miss a kill."""

import hashlib
import inspect
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import coverage
import pytest

from forks import OUT_OF_TIME, Send, in_fork, run_tests
from mutants import Function


@dataclass(frozen=True)
class Reach:
    """`lines` holds, by function, offsets from its start. A test with a `problem` is not used."""

    digest: str
    seconds: float
    lines: Mapping[str, Sequence[int]]
    imports: Sequence[str]
    problem: str | None


class Tracer:
    def __init__(self, functions: Iterable[Function]) -> None:
        functions = list(functions)
        self.texts = {function.name: function.text for function in functions}
        self.at = {(f.module.__file__, line): f for f in functions for line in f.lines}
        folders = {sys.modules[f.module.__name__.split(".")[0]].__path__[0] for f in functions}
        patterns = [f"{folder}/*" for folder in folders]
        self.coverage = coverage.Coverage(data_file=None, config_file=False, include=patterns)
        # The first start is slow, and would otherwise be paid in every fork.
        self.coverage.start()
        self.coverage.stop()

    def is_stale(self, item: pytest.Item, reach: Reach) -> bool:
        failed = reach.problem not in (None, OUT_OF_TIME)
        return failed or reach.digest != self._digest(item, reach.lines)

    def trace(self, item: pytest.Item, limit: float) -> Reach:
        """Run the test alone and unmutated, for at most `limit` seconds of CPU."""

        def work(send: Send) -> None:
            loaded, start = set(sys.modules), time.process_time()
            self.coverage.start()
            [passed] = run_tests([item], [limit])
            self.coverage.stop()
            seconds = time.process_time() - start
            send([passed, seconds, self._lines_run(), sorted(sys.modules.keys() - loaded)])

        sent, ending = in_fork(work)
        passed, seconds, lines, imports = (False, limit, {}, []) if ending else sent[0]
        problem = ending or (None if passed else "fails or is skipped")
        return Reach(self._digest(item, lines), seconds, lines, imports, problem)

    def _lines_run(self) -> dict[str, list[int]]:
        data, lines = self.coverage.get_data(), {}
        for path in data.measured_files():
            for line in data.lines(path):
                if function := self.at.get((path, line)):
                    lines.setdefault(function.name, []).append(line - function.first_line)
        return lines

    def _digest(self, item: pytest.Item, functions: Iterable[str]) -> str:
        texts = "".join(self.texts.get(name, "") for name in sorted(functions))
        return hashlib.sha256(_own_text(item).encode() + texts.encode()).hexdigest()


def _own_text(item: pytest.Item) -> str:
    if isinstance(item, pytest.DoctestItem):
        return item.dtest.docstring
    return inspect.getsource(item.function)
