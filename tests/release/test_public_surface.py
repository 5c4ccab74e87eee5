"""The two promises: programs keep working, and stored files keep opening.

data/released-surface.txt never loses a line. data/new-surface.txt lists, on purpose, what has been
added since, and joins it at a release. Run this file to print today's additions.
"""

import dataclasses
import inspect
import json
import re
import shutil
import typing
from functools import cached_property
from pathlib import Path

import numpy as np
import pytest
import typer

import dicut
import dicut.parts
import dicut.reference
import dicut.strategies
from dicut.cli.main import app
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.registry import METHODS
from dicut_streaming.reading import ReadOptions
from dicut_streaming.running import storage

DATA = Path(__file__).parents[1] / "data"
STORED = json.loads((DATA / "stored/answers.json").read_text())


def parameter_lines(name, function):
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind is not each.VAR_KEYWORD and each.name != "self":
            where = "by keyword" if each.kind is each.KEYWORD_ONLY else f"at {place}"
            default = "" if each.default is each.empty else f" = {each.default!r}"
            yield f"argument {name}({each.name}{default}) {where}"


def field_lines(name, kind):
    """A result's fields, and those of the results inside it. `key` marks those in its JSON."""
    if dataclasses.is_dataclass(kind):
        hints = typing.get_type_hints(kind)
        for field in dataclasses.fields(kind):
            if not field.name.startswith("_"):
                in_json = field.metadata.get("json", True)
                yield f"{'key' if in_json else 'field'} {name}.{field.name}"
                if in_json:
                    yield from field_lines(f"{name}.{field.name}", hints[field.name])
    for inner in typing.get_args(kind):
        yield from field_lines(name, inner)


def object_lines(name, value):
    yield f"name {name}"
    if typing.get_origin(value):
        return
    if not inspect.isclass(value):
        yield from parameter_lines(name, value)
        return
    yield from field_lines(name, value)
    if value is dicut.Sketch or name.startswith("dicut.parts."):
        yield from parameter_lines(name, value)
    for member, found in vars(value).items():
        if not member.startswith("_") and isinstance(found, property | cached_property):
            yield f"name {name}.{member}"
        elif not member.startswith("_") and inspect.isroutine(found):
            yield from object_lines(f"{name}.{member}", getattr(value, member))


def surface():
    for module in (dicut, dicut.parts, dicut.reference, dicut.strategies):
        for name in module.__all__:
            yield from object_lines(f"{module.__name__}.{name}", getattr(module, name))
    for command, found in typer.main.get_command(app).commands.items():
        yield f"command {command}"
        for flag in (each for param in found.params for each in param.opts + param.secondary_opts):
            if flag.startswith("-"):
                yield f"flag {command} {flag}"
    yield from (f"reading option {name}" for name in ReadOptions.__annotations__)
    yield from (f"method {name}" for name in METHODS)


def listed(name):
    return set((DATA / f"{name}-surface.txt").read_text().splitlines())


def test_what_was_released_is_still_there():
    today = set(surface())
    # An argument that was required may gain a default. One that had a default must keep it.
    today |= {re.sub(r" = .*\) ", ") ", line) for line in today}
    assert not listed("released") - today


def test_every_addition_is_listed():
    assert set(surface()) - listed("released") == listed("new"), "list it, or make it private"


def answer(result):
    return [result.edges, result.self_loops, result.estimate, result.lower, result.upper]


def stored_edges():
    return np.loadtxt(DATA / "stored/edges.txt", dtype=np.int64)


@pytest.mark.parametrize("name", [name for name in STORED if name.endswith(".checkpoint")])
def test_a_stored_checkpoint_goes_on_to_its_answer(name, tmp_path):
    path = shutil.copy(DATA / "stored" / name, tmp_path)
    method, _ = storage.load(Path(path).read_bytes())
    assert method.seen, "it was stopped in mid-pass"
    result = dicut.estimate(ArraySource(stored_edges()), checkpoint=path, **STORED[name]["run"])
    assert answer(result) == pytest.approx(STORED[name]["answer"])


def test_every_method_has_a_stored_checkpoint():
    assert {each["run"]["method"] for each in STORED.values()} == set(METHODS)


def test_a_stored_sketch_opens_and_takes_more_edges():
    sketch = dicut.Sketch.from_bytes((DATA / "stored/v1-cgv.sketch").read_bytes())
    sketch.update(stored_edges()[sketch.estimate().edges :])
    assert answer(sketch.estimate()) == pytest.approx(STORED["v1-cgv.sketch"]["answer"])


if __name__ == "__main__":
    print("\n".join(sorted(set(surface()) - listed("released"))))
