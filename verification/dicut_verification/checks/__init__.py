"""What is checked of each statement and erratum. Each module here holds a tuple `CHECKS`."""

from importlib import import_module

from dicut_verification.engine.kinds import Check, ErratumCheck

MODULES: tuple[str, ...] = (
    "single_pass_theorems",
    "graphs",
    "probability",
    "edge_types",
    "adversarial",
    "adversarial_errata",
    "visibility",
    "random_order",
    "random_order_errata",
    "positions",
    "sampling",
    "multipass",
    "multipass_errata",
    "assignment_bounds",
    "own_graph",
    "earlier_algorithms",
)


def all_checks() -> list[Check | ErratumCheck]:
    return [check for name in MODULES for check in import_module(f"{__name__}.{name}").CHECKS]
