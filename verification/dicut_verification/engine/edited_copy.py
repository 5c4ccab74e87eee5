"""Private copies of our modules, with one edit to the source.

Only the edited module and those that import it are copied. Nothing is patched and nothing enters
`sys.modules`, so no other thread, and no cache, ever sees the false code.
"""

import ast
import builtins
import inspect
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from types import CodeType, ModuleType, SimpleNamespace
from typing import Any

# The engine is left out: it judges the copy, and must recognise what the copy returns.
_COPIED = (
    "dicut_spec.",
    "dicut_reference.",
    "dicut_verification.checks.",
    "dicut_verification.instances.",
    "dicut_verification.proofs.smt.",
)


class StaleEdit(Exception):
    """The text to replace is not in the source exactly once."""


@dataclass(frozen=True)
class Edit:
    """Replace `old` by `new` within a function, a class or a module."""

    within: Any
    old: str
    new: str

    def applied(self) -> tuple[str, str]:
        """The name of the module, and its new source."""
        target = inspect.unwrap(getattr(self.within, "fget", self.within))
        name = target.__name__ if isinstance(target, ModuleType) else target.__module__
        try:
            part = inspect.getsource(target)
        except (OSError, TypeError) as error:
            raise StaleEdit(f"{name} has no source for it") from error
        if (count := part.count(self.old)) != 1:
            raise StaleEdit(f"{self.old!r} occurs {count} times in {target.__name__}")
        return name, _source(name).replace(part, part.replace(self.old, self.new))


class EditedCopy:
    def __init__(self, edit: Edit) -> None:
        self._edited, source = edit.applied()
        self._code = compile(source, f"<edited {self._edited}>", "exec")
        self._copies: dict[str, ModuleType] = {}

    def module(self, name: str) -> ModuleType:
        if not name.startswith(_COPIED) or self._edited not in _reach(name):
            return import_module(name)
        if name not in self._copies:
            copy = self._copies[name] = ModuleType(name)
            vars(copy)["__builtins__"] = {**vars(builtins), "__import__": self._import}
            exec(self._code if name == self._edited else _code(name), vars(copy))
        return self._copies[name]

    def _import(
        self, name: str, scope: Any = None, _: Any = None, names: Sequence[str] = (), level: int = 0
    ) -> Any:
        real = builtins.__import__(name, scope, None, names, level)
        if not names or not f"{name}.".startswith(_COPIED):
            return real
        return SimpleNamespace(**{each: self._member(name, each) for each in names})

    def _member(self, module: str, name: str) -> Any:
        if f"{module}.{name}" in sys.modules:
            return self.module(f"{module}.{name}")
        return getattr(self.module(module), name)


@cache
def _source(name: str) -> str:
    return inspect.getsource(import_module(name))


@cache
def _code(name: str) -> CodeType:
    return compile(_source(name), f"<copy of {name}>", "exec")


@cache
def _reach(name: str) -> frozenset[str]:
    """The module, and all of ours that it imports at its top, directly or not."""
    imported = set()
    for node in ast.parse(_source(name)).body:
        if isinstance(node, ast.ImportFrom):
            for alias in node.names:
                member = f"{node.module}.{alias.name}"
                imported.add(member if member in sys.modules else str(node.module))
    ours = [each for each in imported - {name} if each.startswith(_COPIED)]
    return frozenset([name]).union(*map(_reach, ours))
