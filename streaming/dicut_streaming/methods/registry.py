"""The methods by name."""

from dataclasses import fields
from importlib import import_module

from dicut_spec.errors import InputError
from dicut_streaming.parts.method import Method
from dicut_streaming.parts.settings import Settings, flag

# Each is "module:Class" under dicut_streaming.methods, imported only when it is asked for.
_DEFAULT_MODES = {
    "sparsify": "sparsify.estimator:Sparsify",
    "gvv": "bias_sketch.estimators:Gvv",
    "cgv": "bias_sketch.estimators:Cgv",
    "snapshot-bounded": "snapshot.sampled:BoundedSnapshot",
    "snapshot-random": "snapshot.tracked:RandomOrderSnapshot",
    "snapshot-two-pass": "snapshot.tracked:TwoPassSnapshot",
    "snapshot-general": "snapshot.sampled:GeneralSnapshot",
    "adversarial": "adversarial.fitted:Adversarial",
    "random-order": "random_order.fitted:RandomOrder",
    "multipass": "multipass.fitted:Multipass",
    "primal-dual": "primal_dual.estimator:PrimalDual",
}
_PAPER_MODES = {
    "adversarial": "adversarial.paper:PaperAdversarial",
    "random-order": "random_order.paper:PaperRandomOrder",
    "multipass": "multipass.paper:PaperMultipass",
}
_COMMON_SETTINGS = {"seed", "memory", "confidence", "paper"}
# Settings that have no flag.
_FUNCTIONS = {"rule", "type_value"}

METHODS = tuple(_DEFAULT_MODES)


def method_class(name: str, paper: bool = False) -> type[Method]:
    if name not in _DEFAULT_MODES:
        remedy = (
            "give it as --estimator" if ".py" in str(name) else f"choose from {', '.join(METHODS)}"
        )
        raise InputError(f"there is no method {name!r}: {remedy}")
    if paper and name not in _PAPER_MODES:
        raise InputError(f"--paper applies to {', '.join(_PAPER_MODES)}, not to {name}")
    module, _, attribute = (_PAPER_MODES if paper else _DEFAULT_MODES)[name].partition(":")
    kind: type[Method] = getattr(import_module(f"dicut_streaming.methods.{module}"), attribute)
    return kind


def build(name: str, settings: Settings) -> Method:
    """A method ready for its first pass. A setting that it would ignore is refused."""
    kind = method_class(name, settings.paper)
    given = {field.name for field in fields(settings) if getattr(settings, field.name) is not None}
    if ignored := sorted(given - _COMMON_SETTINGS - kind.parameters):
        mode = " --paper" if settings.paper else ""
        taken = ", ".join(map(flag, sorted(kind.parameters - _FUNCTIONS))) or "no parameters"
        others = [other for other in METHODS if ignored[0] in method_class(other).parameters]
        hint = f". That is for --method {', '.join(others)}" if others and not mode else ""
        raise InputError(f"{name}{mode} has no use for {flag(ignored[0])}: it takes {taken}{hint}")
    return kind(settings)
