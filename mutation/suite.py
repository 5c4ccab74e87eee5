"""Collecting the tests once, and learning what each of them reaches."""

import gc
import pickle
import pkgutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

import hypothesis
import pytest
from hypothesis import strategies

from forks import side_by_side
from mutants import clear_caches, functions, live_functions
from reach import Reach, Tracer

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build" / "mutation"
PACKAGES = ("dicut_spec", "dicut_reference", "dicut_streaming")

# Libraries that the code imports late. Loading them once spares every fork the time.
_LATE_IMPORTS = ("networkx", "pyarrow.parquet", "z3")
# Such tests run dicut in another process, where there is no mutant, or need the public graphs.
_USELESS_FIXTURES = {"run_dicut", "graphs"}


def modules(package: str) -> list[ModuleType]:
    top = import_module(package)
    if not Path(top.__file__).is_relative_to(ROOT):
        raise SystemExit(f"{package} comes from {top.__file__}, and not from {ROOT}")
    names = (found.name for found in pkgutil.walk_packages(top.__path__, f"{package}."))
    return [top, *(import_module(name) for name in names if not name.endswith("__main__"))]


def with_tests(paths: Sequence[str], work: Callable[[dict[str, pytest.Item]], None]) -> None:
    """Call `work` with the quick tests under these paths, collected and not yet run."""

    class Plugin:
        def pytest_sessionstart(self) -> None:
            phases = [hypothesis.Phase.explicit, hypothesis.Phase.generate]
            hypothesis.settings.register_profile(
                "mutation", hypothesis.settings(), max_examples=20, phases=phases
            )
            hypothesis.settings.load_profile("mutation")

        def pytest_runtestloop(self, session: pytest.Session) -> bool:
            if session.testsfailed:
                pytest.exit("some tests cannot be collected", returncode=2)
            items = [i for i in session.items if not _USELESS_FIXTURES & set(i.fixturenames)]
            work({item.nodeid: item for item in items})
            return True

    options = ["-qq", "-s", "-m", "not slow", "--assert=plain", "--rootdir", str(ROOT)]
    for plugin in ("cacheprovider", "faulthandler", "logging", "xdist", "hypothesispytest"):
        options += ["-p", f"no:{plugin}"]
    if code := pytest.main([*options, *(str(ROOT / path) for path in paths)], [Plugin()]):
        raise SystemExit(code)


def trace_all(items: dict[str, pytest.Item], limit: float, jobs: int) -> dict[str, Reach]:
    """The reach of each test, measured anew if the test or a function that it ran has changed."""
    modules("dicut"), modules("dicut_verification"), _load(_LATE_IMPORTS)
    tracer = Tracer(f for name in PACKAGES for module in modules(name) for f in functions(module))
    with stored("reaches") as reaches:
        _load([name for test in items if test in reaches for name in reaches[test].imports])
        _warm_hypothesis()
        live_functions()
        clear_caches()
        gc.freeze()
        stale = [t for t in items if t not in reaches or tracer.is_stale(items[t], reaches[t])]
        traced = side_by_side(lambda test: tracer.trace(items[test], limit), stale, jobs)
        reaches.update(zip(stale, traced, strict=True))
        _load([name for test in stale for name in reaches[test].imports])
    clear_caches()
    return {test: reaches[test] for test in items}


@contextmanager
def stored(name: str) -> Iterator[dict[str, Any]]:
    """A dictionary that is kept between runs, even interrupted ones."""
    path = BUILD / f"{name}.pickle"
    content = pickle.loads(path.read_bytes()) if path.exists() else {}
    try:
        yield content
    finally:
        BUILD.mkdir(parents=True, exist_ok=True)
        path.write_bytes(pickle.dumps(content))


def _warm_hypothesis() -> None:
    """Its first draws scan the modules and Unicode, which would use up a test's time in a fork."""
    letters = strategies.text(strategies.characters(categories=["L"]))
    hypothesis.given(letters, strategies.integers())(lambda text, number: None)()


def _load(names: Sequence[str]) -> None:
    for name in dict.fromkeys(names):
        with suppress(ImportError):
            import_module(name)
