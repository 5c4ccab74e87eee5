import csv
import graphlib
from pathlib import Path

import pytest
from matplotlib.mathtext import MathTextParser

from dicut_spec import catalogue
from dicut_spec.errors import InputError
from dicut_spec.statements import Place
from dicut_verification.checks import all_checks
from dicut_verification.engine.kinds import ErratumCheck

STATEMENTS, ERRATA = catalogue.statements(), catalogue.errata()


def test_all_of_the_paper_is_there():
    with open(Path(__file__).with_name("paper_statements.tsv")) as table:
        paper = {row["id"]: row["kind"] for row in csv.DictReader(table, delimiter="\t")}
    assert len(paper) == 81
    assert {id: each.kind for id, each in STATEMENTS.items() if each.place.section} == paper


def test_ids_name_one_thing_and_links_resolve_without_a_cycle():
    assert not STATEMENTS.keys() & ERRATA.keys()
    needs = {id: each.depends_on for id, each in STATEMENTS.items()}
    assert set(graphlib.TopologicalSorter(needs).static_order()) == set(STATEMENTS)
    assert all(each.affects and set(each.affects) <= set(STATEMENTS) for each in ERRATA.values())


def test_checks_and_entries_match():
    reproductions = [check.id for check in all_checks() if isinstance(check, ErratumCheck)]
    assert sorted(reproductions) == sorted(ERRATA)
    assert {check.id for check in all_checks()} - set(ERRATA) == set(STATEMENTS)


@pytest.mark.slow
def test_every_formula_can_be_typeset_offline():
    parser = MathTextParser("path")
    for statement in STATEMENTS.values():
        assert parser.parse(f"${statement.formula}$").width > 0, statement.id


def test_an_unknown_id_gets_a_hint():
    with pytest.raises(InputError, match=r"the id 'piec': did you mean piece or piece-opt\?$"):
        catalogue.find("piec")
    with pytest.raises(
        InputError, match=r"^no statement or erratum .*: `dicut check` lists them all$"
    ):
        catalogue.find("zzz")


def test_an_id_cannot_be_used_twice(monkeypatch):
    monkeypatch.setattr(catalogue, "MODULES", ("graphs", "graphs"))
    with pytest.raises(ValueError, match=r"^the catalogue has 'multiset' twice$"):
        catalogue.statements.__wrapped__()


def test_kinds_and_places():
    assert [catalogue.find(id).is_result for id in ("pre", "pos", "piece")] == [False, False, True]
    assert str(Place("", "Elsewhere")) == "Elsewhere"
