"""What is checked of each statement and erratum. Each module here holds a tuple `CHECKS`."""

from dataclasses import replace
from importlib import import_module

from dicut_verification.engine.kinds import Check, ErratumCheck

MODULES: tuple[str, ...] = (
    "single_pass_theorems",
    "graphs",
    "probability",
    "edge_types",
    "adversarial",
    "adversarial_errata",
    "block_sampling",
    "visibility",
    "random_order",
    "random_order_errata",
    "reservoir_roots",
    "positions",
    "sampling",
    "independence",
    "fan_out",
    "multipass",
    "multipass_errata",
    "assignment_bounds",
    "own_graph",
    "earlier_algorithms",
    "restated.cuts",
    "restated.distributions",
    "restated.types",
    "restated.single_pass",
    "restated.positions",
    "restated.sampling",
    "restated.constants",
    "restated.machines",
)


def all_checks() -> list[Check | ErratumCheck]:
    return [
        replace(check, home=(module, place)) if isinstance(check, Check) else check
        for module in (f"{__name__}.{name}" for name in MODULES)
        for place, check in enumerate(import_module(module).CHECKS)
    ]
