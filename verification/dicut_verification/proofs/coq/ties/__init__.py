"""The ties between Coq and the reference. A module here lists its own in `TIES`."""

from importlib import import_module
from pkgutil import iter_modules

from dicut_verification.proofs.coq.tie import Tie


def all_ties() -> list[Tie]:
    modules = [import_module(f"{__name__}.{found.name}") for found in iter_modules(__path__)]
    return [tie for module in modules for tie in getattr(module, "TIES", ())]
