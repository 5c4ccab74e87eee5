"""The Coq sources as text: which module states and proves each result, and what each imports."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

THEORIES = Path(__file__).with_name("theories")
LIBRARY = "Dicut"
TRUSTED = ("Definitions.", "Statements.")

_REQUIRE = re.compile(
    r"(?:From\s+([\w.]+)\s+)?Require\s+(?:Import\s|Export\s)?(.*?)\.(?:\s|$)", re.S
)
_STATEMENT = re.compile(r"^Definition (\w+) *: *Prop *:=.*?\.(?=\s|$)", re.M | re.S)
_ON_TRUST = re.compile(
    r"\b(Admitted|admit|Admit|Axioms?|Conjectures?|Parameters?|Load|Declare|bypass_check"
    r"|Unset\s+(?:Guard|Positivity|Universe)\s+Checking)\b"
)


@dataclass(frozen=True)
class Formal:
    """The statement of one id, as its comment and its definition, and the modules around it."""

    name: str
    text: str
    stated_in: str
    proved_in: str | None
    instance_in: str | None


class Development:
    """Modules are named as in Coq, less the library's name: `Definitions.Pos`."""

    def __init__(self, root: Path | None = None) -> None:
        root = root or THEORIES
        self.sources = {
            ".".join(path.relative_to(root).with_suffix("").parts): path.read_text("utf-8")
            for path in sorted(root.rglob("*.v"))
        }
        self.code = {module: without_comments(text) for module, text in self.sources.items()}

    @cached_property
    def imports(self) -> dict[str, list[str]]:
        """A module is compiled with these alone in sight, so one that is missed here fails."""
        return {module: sorted(self._required(code)) for module, code in self.code.items()}

    def _required(self, code: str) -> set[str]:
        found = set()
        for prefix, names in _REQUIRE.findall(code):
            for name in names.split():
                found |= {
                    module
                    for module in self.sources
                    if f".{LIBRARY}.{module}".endswith(f".{name}")
                    and f"{LIBRARY}.{module}".startswith(prefix)
                }
        return found

    def closure(self, modules: Iterable[str]) -> list[str]:
        """These modules and all that they need, each after its imports."""
        entered: set[str] = set()
        order: list[str] = []

        def visit(module: str) -> None:
            if module not in entered:
                entered.add(module)
                for needed in self.imports[module]:
                    visit(needed)
                order.append(module)

        for module in modules:
            visit(module)
        return order

    def formal(self, id: str) -> Formal | None:
        name = id.replace("-", "_")
        if name not in self._stated:
            return None
        module, text = self._stated[name]
        proofs = self._proofs
        return Formal(
            name, text, module, proofs.get(f"{name}_holds"), proofs.get(f"{name}_instance")
        )

    def shown(self, id: str) -> str:
        """The formal statement for a reader, under the name of its file. Empty if there is none."""
        formal = self.formal(id)
        return f"(* {file_of(formal.stated_in)} *)\n{formal.text}" if formal else ""

    @cached_property
    def _stated(self) -> dict[str, tuple[str, str]]:
        return {
            match[1]: (module, _with_its_comment(self.sources[module], code, *match.span()))
            for module, code in self.code.items()
            if module.startswith("Statements.")
            for match in _STATEMENT.finditer(code)
        }

    @cached_property
    def _proofs(self) -> dict[str, str]:
        return {
            name: module
            for module, code in self.code.items()
            for name in re.findall(r"^(?:Theorem|Example) (\w+)", code, re.M)
        }

    def taken_on_trust(self, modules: Iterable[str]) -> str | None:
        """The first place where these modules assume something in place of proving it."""
        for module in modules:
            if found := _ON_TRUST.search(self.code[module]):
                line = self.code[module].count("\n", 0, found.start()) + 1
                return f"{file_of(module)}, line {line}, has {found[1]}"
        return None

    def meaning(self, formal: Formal) -> str:
        """A digest of the statement's module and of every definition that it can see."""
        words = [(m, self.code[m].split()) for m in sorted(self.closure([formal.stated_in]))]
        return hashlib.sha256(repr(words).encode()).hexdigest()[:24]


def file_of(module: str, suffix: str = ".v") -> str:
    return module.replace(".", "/") + suffix


def without_comments(text: str) -> str:
    """Comments, which nest, become spaces, so that every position stays where it was.

    >>> without_comments('a (* b (* c *) "*)" *) d').split()
    ['a', 'd']
    """
    pieces, depth = [], 0
    for piece in re.split(r'("[^"]*"|\(\*|\*\))', text):
        depth += piece == "(*"
        pieces.append(re.sub(r"[^\n]", " ", piece) if depth else piece)
        depth -= piece == "*)" and depth > 0
    return "".join(pieces)


def _with_its_comment(source: str, code: str, start: int, end: int) -> str:
    comment = source.rfind("(**", len(code[:start].rstrip()), start)
    return source[comment if comment >= 0 else start : end]
