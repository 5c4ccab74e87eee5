"""mutmut's mutants of a module, and putting one in place of the function that it changes."""

import __future__

import ast
import contextlib
import gc
import hashlib
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from pathlib import Path
from types import FunctionType, ModuleType


@dataclass(frozen=True)
class Function:
    """A top-level function or a method. `first_line` is that of its first decorator."""

    module: ModuleType
    owner: str | None
    node: ast.FunctionDef
    first_line: int
    text: str = field(repr=False)

    @property
    def name(self) -> str:
        return f"{self.module.__name__}:{'.'.join(filter(None, [self.owner, self.node.name]))}"

    @property
    def lines(self) -> range:
        return range(self.first_line, self.node.end_lineno + 1)


@dataclass(frozen=True)
class Change:
    """`text` takes the place of the lines from `first` to `last`."""

    first: int
    last: int
    text: str


@dataclass(frozen=True)
class Mutant:
    """`name` is the function and the changed line, so it outlasts edits elsewhere in the file."""

    name: str
    function: Function
    change: Change

    @property
    def offsets(self) -> set[int]:
        """The lines of the statement that it changes, counted from the start of the function."""
        statements = (node for node in ast.walk(self.function.node) if isinstance(node, ast.stmt))
        spans = (range(node.lineno, node.end_lineno + 1) for node in statements)
        innermost = min((span for span in spans if self.change.first in span), key=len)
        return {line - self.function.first_line for line in innermost}

    def install(self) -> None:
        """Change the live function itself, so that every importer and decorator sees the mutant."""
        lines, start = self.function.text.split("\n"), self.function.first_line
        lines[self.change.first - start : self.change.last - start + 1] = [self.change.text]
        original = live_functions()[self.function.module.__file__, start]
        mutated = _compile(lines[self.function.node.lineno - start :], self.function, original)
        original.__code__ = mutated.__code__.replace(co_firstlineno=start)
        original.__defaults__ = mutated.__defaults__
        original.__kwdefaults__ = mutated.__kwdefaults__


def functions(module: ModuleType) -> Iterator[Function]:
    source = Path(module.__file__).read_text(encoding="utf-8")
    lines = source.split("\n")
    for top in ast.parse(source).body:
        owner, members = (top.name, top.body) if isinstance(top, ast.ClassDef) else (None, [top])
        for node in members:
            if isinstance(node, ast.FunctionDef):
                first = min(part.lineno for part in [node, *node.decorator_list])
                text = "\n".join(lines[first - 1 : node.end_lineno])
                yield Function(module, owner, node, first, text)


def mutants(module: ModuleType, known: dict[str, list[Change]]) -> Iterator[Mutant]:
    """Every mutant that mutmut makes inside a function. `known` spares it unchanged files."""
    found = list(functions(module))
    lines = Path(module.__file__).read_text(encoding="utf-8").split("\n")
    for function in found:
        # mutmut passes over a decorated function, so it is shown the file without decorators.
        for line in range(function.first_line, function.node.lineno):
            lines[line - 1] = ""
    source = "\n".join(lines)
    digest = hashlib.sha256((version("mutmut") + source).encode()).hexdigest()
    if digest not in known:
        known[digest] = list(_changes(source))
    by_line = {line: function for function in found for line in function.lines}
    seen: Counter[str] = Counter()
    for change in known[digest]:
        if function := by_line.get(change.first):
            name = f"{function.name}: {' '.join(change.text.split())}"
            seen[name] += 1
            yield Mutant(name if seen[name] == 1 else f"{name} #{seen[name]}", function, change)


@cache
def live_functions() -> dict[tuple[str, int], FunctionType]:
    """Each function of the process by its file and line, whatever has wrapped it since."""
    live = (item for item in gc.get_objects() if type(item) is FunctionType)
    return {
        (function.__code__.co_filename, function.__code__.co_firstlineno): function
        for function in live
        if "<" not in function.__code__.co_qualname
    }


def clear_caches() -> None:
    """A result remembered from the time of import would hide a mutant."""
    for name, module in list(sys.modules.items()):
        if name.startswith("dicut"):
            for value in vars(module).values():
                if hasattr(type(value), "cache_clear"):
                    value.cache_clear()


def _changes(source: str) -> Iterator[Change]:
    import libcst
    from mutmut.mutation.file_mutation import create_mutations

    # mutmut reads its settings from the working folder, and insists on this one.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("setup.cfg").write_text("[mutmut]\nsource_paths = source\n")
        tree, mutations, *_ = create_mutations("source", source)
    lines = source.split("\n")
    for mutation in mutations:
        span, text = mutation.source_span, tree.code_for_node(mutation.mutated_node)
        before = lines[span.start_line - 1][: span.start_column]
        after = lines[span.end_line - 1][span.end_column :]
        if isinstance(mutation.mutated_node, libcst.Match):
            text = text.strip().replace("\n", f"\n{before}")
        yield Change(span.start_line, span.end_line, before + text + after)


def _compile(lines: list[str], function: Function, original: FunctionType) -> FunctionType:
    header = [f"class {function.owner}:"] if function.owner else []
    tree = ast.parse("\n".join(header + lines))
    if "__class__" in original.__code__.co_freevars:
        # The new code must close over the same cells, even if it no longer calls super().
        tree.body[0].body[0].body += ast.parse("__class__").body
    flags = __future__.annotations.compiler_flag
    made: dict[str, FunctionType] = {}
    exec(compile(tree, function.module.__file__, "exec", flags), vars(function.module), made)
    return (vars(made[function.owner]) if function.owner else made)[function.node.name]
