"""Every statement and erratum. Each module here holds `STATEMENTS`, `ERRATA` or both."""

from collections.abc import Mapping
from difflib import get_close_matches
from functools import cache
from importlib import import_module
from typing import Any

from dicut_spec.errors import InputError
from dicut_spec.statements import Erratum, Statement

# In the order of the paper.
MODULES: tuple[str, ...] = (
    "single_pass_theorems",
    "graphs",
    "probability",
    "edge_types",
    "adversarial",
    "random_order",
    "positions",
    "sampling",
    "multipass",
    "assignment_bounds",
    "earlier_algorithms",
)


@cache
def statements() -> Mapping[str, Statement]:
    return _by_id("STATEMENTS")


@cache
def errata() -> Mapping[str, Erratum]:
    return _by_id("ERRATA")


def find(name: str) -> Statement | Erratum:
    entries: dict[str, Statement | Erratum] = {**statements(), **errata()}
    if name in entries:
        return entries[name]
    close = get_close_matches(name, entries)
    hint = f"did you mean {' or '.join(close)}?" if close else "`dicut check` lists them all"
    raise InputError(f"no statement or erratum has the id {name!r}: {hint}")


def _by_id(attribute: str) -> dict[str, Any]:
    entries = {}
    for module in MODULES:
        for entry in getattr(import_module(f"{__name__}.{module}"), attribute, ()):
            if entry.id in entries:
                raise ValueError(f"the catalogue has {entry.id!r} twice")
            entries[entry.id] = entry
    return entries
