"""Check, audit, estimate and solve Maximum Directed Cut.

The names here and in `dicut.reference`, `dicut.parts` and `dicut.strategies` are the public
interface. Each loads on first use, so that importing dicut costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from dicut_spec.display import Shown as _Shown

if TYPE_CHECKING:
    from dicut import parts as parts
    from dicut import reference as reference
    from dicut.commands.audit import AuditResult as AuditResult
    from dicut.commands.audit import FileAudit as FileAudit
    from dicut.commands.audit import Finding as Finding
    from dicut.commands.audit import audit as audit
    from dicut.commands.check import CheckResult as CheckResult
    from dicut.commands.check import check as check
    from dicut.commands.compare import MethodComparison as MethodComparison
    from dicut.commands.compare import compare as compare
    from dicut.commands.estimate import Estimate as Estimate
    from dicut.commands.estimate import estimate as estimate
    from dicut.commands.explain import Explanation as Explanation
    from dicut.commands.explain import explain as explain
    from dicut.commands.plan import Plan as Plan
    from dicut.commands.plan import plan as plan
    from dicut.commands.report import Report as Report
    from dicut.commands.report import report as report
    from dicut.commands.sketch import Sketch as Sketch
    from dicut.commands.solve import Solution as Solution
    from dicut.commands.solve import solve as solve
    from dicut.commands.trace import Trace as Trace
    from dicut.commands.trace import trace as trace
    from dicut.commands.types import TypeDistribution as TypeDistribution
    from dicut.commands.types import types as types
    from dicut.commands.verify import Verification as Verification
    from dicut.commands.verify import verify as verify
    from dicut.testing import compare_with_reference as compare_with_reference
    from dicut.testing import lemma_tests as lemma_tests
    from dicut.testing import parametrize_with_checks as parametrize_with_checks
    from dicut_spec.arithmetic import where as where
    from dicut_spec.decorators import estimator as estimator
    from dicut_spec.decorators import local_rule as local_rule
    from dicut_spec.decorators import oblivious_rule as oblivious_rule
    from dicut_spec.decorators import type_estimator as type_estimator
    from dicut_spec.errors import InputError as InputError
    from dicut_spec.lemmas import lemma as lemma
    from dicut_spec.lemmas import vertex_lemma as vertex_lemma
    from dicut_spec.subjects import Colors as Colors
    from dicut_spec.subjects import Stream as Stream

_HOMES = {
    "dicut.commands.audit": ("AuditResult", "FileAudit", "Finding", "audit"),
    "dicut.commands.check": ("CheckResult", "check"),
    "dicut.commands.compare": ("MethodComparison", "compare"),
    "dicut.commands.estimate": ("Estimate", "estimate"),
    "dicut.commands.explain": ("Explanation", "explain"),
    "dicut.commands.plan": ("Plan", "plan"),
    "dicut.commands.report": ("Report", "report"),
    "dicut.commands.sketch": ("Sketch",),
    "dicut.commands.solve": ("Solution", "solve"),
    "dicut.commands.trace": ("Trace", "trace"),
    "dicut.commands.types": ("TypeDistribution", "types"),
    "dicut.commands.verify": ("Verification", "verify"),
    "dicut.testing": ("compare_with_reference", "lemma_tests", "parametrize_with_checks"),
    "dicut_spec.arithmetic": ("where",),
    "dicut_spec.decorators": ("estimator", "local_rule", "oblivious_rule", "type_estimator"),
    "dicut_spec.errors": ("InputError",),
    "dicut_spec.lemmas": ("lemma", "vertex_lemma"),
    "dicut_spec.subjects": ("Colors", "Stream"),
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names}


def _in_a_notebook(value: object) -> str:
    from dicut.pages.notebook import fragment

    return fragment(value)


_Shown.renderer = _in_a_notebook

if not TYPE_CHECKING:
    __all__ = sorted(_HOME_OF)

    def __getattr__(name: str) -> object:
        if name in ("parts", "reference", "strategies"):
            return import_module(f"dicut.{name}")
        if name not in _HOME_OF:
            raise AttributeError(f"module 'dicut' has no attribute {name!r}")
        globals()[name] = getattr(import_module(_HOME_OF[name]), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
