"""What the tests of the ties between Coq and the reference share."""

from dicut_verification.engine import edited_copy
from dicut_verification.engine.edited_copy import Edit, EditedCopy


def assert_only_the_values_change(monkeypatch, cases, within, old, new):
    """A tie's cases, on a copy of the reference in which `old` reads `new`."""
    monkeypatch.setattr(edited_copy, "_COPIED", (*edited_copy._COPIED, cases.__module__))
    terms, values = zip(*cases(), strict=True)
    copy = EditedCopy(Edit(within, old, new)).module(cases.__module__)
    edited_terms, edited_values = zip(*getattr(copy, cases.__name__)(), strict=True)
    assert edited_terms == terms
    assert edited_values != values
