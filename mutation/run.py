"""Mutation testing of the spec, the reference and the streaming code. See docs/checking.md."""

import argparse
import os
import signal
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from random import Random

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = ("", "spec", "reference", "streaming", "verification", "benchmarks")
sys.path[1:1] = [str(ROOT / folder) for folder in FOLDERS]
# Both are read on import. Threads of the linear algebra library would not survive a fork.
os.environ.update(NUMBA_DISABLE_JIT="1", OPENBLAS_NUM_THREADS="1")

from forks import side_by_side  # noqa: E402
from mutants import Mutant, mutants  # noqa: E402
from scores import Score, equivalent_mutants  # noqa: E402
from suite import BUILD, modules, stored, trace_all, with_tests  # noqa: E402
from trials import Trials, Verdict  # noqa: E402


@dataclass(frozen=True)
class Group:
    """A test that needs over `slowest` seconds of CPU is left out."""

    target: float
    tests: tuple[str, ...]
    slowest: float


_THEORY = (
    "mutation/each_check.py",
    "spec",
    "reference",
    "tests/reference",
    "tests/spec",
    "tests/streaming/methods/baselines/test_worked_bounds.py",
    "tests/verification/audit/test_subjects.py",
    "tests/verification/checks",
)
_STREAMING = (
    "streaming",
    "tests/commands/test_compare.py",
    "tests/commands/test_estimate.py",
    "tests/commands/test_types_command.py",
    "tests/release",
    "tests/streaming",
)
GROUPS = {
    "spec": Group(0.95, _THEORY, slowest=4),
    "reference": Group(0.95, _THEORY, slowest=4),
    "streaming": Group(0.85, _STREAMING, slowest=1.5),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("group", choices=GROUPS)
    parser.add_argument("patterns", nargs="*", help="modules of the group, such as 'reading.*'")
    parser.add_argument("--sample", type=int, help="run this many mutants, drawn uniformly")
    parser.add_argument("--seed", type=int, default=0, help="of the sample")
    parser.add_argument("--patience", type=float, default=3, help="seconds of tests for a mutant")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="mutants at a time")
    parser.add_argument("--survivors", action="store_true", help="skip the mutants caught before")
    options = parser.parse_args()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    population = generate(f"dicut_{options.group}", options.patterns or ["*"])
    chosen = choose(population, options)
    verdicts = judge(chosen, options)
    list_survivors(options.group, [m for m in chosen if verdicts[m.name] in _ALIVE], verdicts)
    score = Score(len(population), verdicts, GROUPS[options.group].target)
    if options.survivors:
        print(f"{score.caught} of {len(chosen)} earlier survivors were caught.")
        return 0
    print(score.table())
    for name in score.wrongly_listed:
        print(f"Listed as equivalent, but caught: {name}")
    return 0 if score.meets_target and not score.wrongly_listed else 1


_ALIVE = ("survived", "unreached")


def generate(package: str, patterns: Sequence[str]) -> list[Mutant]:
    wanted = [
        module
        for module in modules(package)
        if any(fnmatchcase(module.__name__.partition(".")[2], pattern) for pattern in patterns)
    ]
    with stored("changes") as known:
        found = [mutant for module in wanted for mutant in mutants(module, known)]
    if not found:
        raise SystemExit(f"{package} has no mutants in {' or '.join(patterns)}")
    return found


def choose(population: list[Mutant], options: argparse.Namespace) -> list[Mutant]:
    if options.survivors:
        listed = equivalent_mutants()
        with stored(f"{options.group}-verdicts") as last:
            open_cases = (m for m in population if last.get(m.name, "unreached") in _ALIVE)
            return [mutant for mutant in open_cases if mutant.name not in listed]
    size = min(options.sample or len(population), len(population))
    places = Random(options.seed).sample(range(len(population)), size)
    return [population[place] for place in sorted(places)]


def judge(chosen: Sequence[Mutant], options: argparse.Namespace) -> dict[str, Verdict]:
    group, verdicts, listed = GROUPS[options.group], {}, equivalent_mutants()

    def work(items):
        reaches = trace_all(items, group.slowest, options.jobs)
        unused = [f"{test}: {reach.problem}\n" for test, reach in reaches.items() if reach.problem]
        (BUILD / f"{options.group}-unused-tests.txt").write_text("".join(unused), "utf-8")
        print(
            f"{len(chosen)} mutants, {len(items) - len(unused)} of {len(items)} tests", flush=True
        )
        with (
            stored(f"{options.group}-killers") as killers,
            stored(f"{options.group}-verdicts") as last,
        ):
            trials = Trials(items, reaches, killers, options.patience)
            judged = side_by_side(trials.judge, chosen, options.jobs)
            for mutant, (verdict, killer) in zip(chosen, judged, strict=True):
                if verdict == "timed out" and mutant.name in listed:
                    # It computes the same, but perhaps in a form on which z3 is slow.
                    verdict, killer = "survived", None
                verdicts[mutant.name] = last[mutant.name] = verdict
                if killer:
                    killers[mutant.name] = killer
                if verdict != "killed":
                    print(f"{len(verdicts)}. {verdict}: {mutant.name}", flush=True)

    with_tests(group.tests, work)
    return verdicts


def list_survivors(group: str, alive: Sequence[Mutant], verdicts: dict[str, Verdict]) -> None:
    listed, path = equivalent_mutants(), BUILD / f"{group}-survivors.txt"
    lines = [
        f"{verdicts[m.name]} at {m.change.first}: {m.name}\n" for m in alive if m.name not in listed
    ]
    path.write_text("".join(lines), "utf-8")
    print(f"{len(lines)} survivors that are not listed as equivalent are in {path}")


if __name__ == "__main__":
    sys.exit(main())
