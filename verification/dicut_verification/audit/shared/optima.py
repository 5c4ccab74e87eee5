"""Optima from the solver: for the user's own graphs, and as certificates of counterexamples."""

from dataclasses import replace

import numpy as np

from dicut_streaming.solving.certificates.writing import certificate_text
from dicut_streaming.solving.combined import best_cut
from dicut_verification.audit.shared.instances import Instance, compacted
from dicut_verification.instances.families import EdgeArray


def bounded(family: str, edges: EdgeArray, seconds: float) -> Instance:
    """Any graph on ids 0, 1, …, with the best cut and the best bound that the time allows."""
    found = best_cut(edges, seconds)
    instance = Instance(family, edges, int(edges.max()) + 1, found.size)
    upper = None if found.certified == found.size else found.certified
    return replace(instance, upper_edges=upper, certificate=certificate_text(found))


def certify(instance: Instance, seconds: float) -> tuple[str, str | None]:
    """A certificate of the optimum, and what it leaves open, if anything.

    The audit knows its optima by construction or by brute force, so this checks them too.
    """
    if instance.certificate:
        return instance.certificate, None
    labels = list(map(str, np.unique(instance.edges).tolist()))
    found = best_cut(compacted(instance.edges), seconds)
    if found.size > instance.most_edges or found.certified < instance.cut_edges:
        raise AssertionError(f"the solver disputes the optimum of a graph of {instance.family}")
    gap = f"only that its best cut has from {found.size:,} to {found.certified:,} edges"
    return certificate_text(found, labels), None if found.size == found.certified else gap
