"""False versions, planted in a copy of the source, turn the command red."""

import runpy
from dataclasses import replace
from pathlib import Path

import pytest

MUTATION = Path(__file__).parents[3] / "mutation"
TOOL = runpy.run_path(str(MUTATION / "plant.py"))
PLANTS = TOOL["read_round"](MUTATION / "rounds/slack.toml")


@pytest.mark.slow
@pytest.mark.parametrize("plant", PLANTS, ids=lambda plant: plant.name)
def test_the_result_itself_refutes_it_with_a_counterexample_that_replays(plant):
    outcome, evidence = TOOL["verdict"](plant, hinted=True)
    assert outcome == TOOL["CAUGHT"]
    assert "restatement" not in evidence


@pytest.mark.parametrize("path", sorted(MUTATION.glob("rounds/*.toml")), ids=lambda path: path.stem)
def test_every_plant_still_fits_the_source(path):
    for plant in TOOL["read_round"](path):
        source = (MUTATION.parent / plant.file).read_text(encoding="utf-8")
        assert source.count(plant.old) == 1, plant.name


@pytest.mark.slow
def test_a_harmless_edit_survives():
    harmless = replace(PLANTS[2], new="(4 + radius * 2)")
    assert TOOL["verdict"](harmless, hinted=True)[0] == "SURVIVED"
