import os

import numpy as np
import pytest

from dicut_spec.errors import InputError
from dicut_streaming.files import refuse_to_overwrite


@pytest.fixture
def graph(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "graph").write_bytes(bytes(32))
    os.link(path, "hard")
    os.symlink(path, "soft")
    os.symlink(tmp_path, "folder")
    return path


@pytest.mark.parametrize(
    "spelling", ["graph", "./graph", "hard", "soft", "folder/graph", "missing/../graph", "graph/"]
)
def test_an_input_is_found_under_any_spelling(graph, spelling):
    for given in (graph, ["other", str(graph)], {graph}, np.memmap(graph, mode="r")):
        with pytest.raises(InputError, match="the cut would overwrite the graph"):
            refuse_to_overwrite(spelling, "the cut", {"the graph": given})
    refuse_to_overwrite(spelling, "the cut", {"the graph": [(0, 1)], "the plot": None})


def test_two_outputs_that_do_not_exist_yet_must_differ(graph):
    refuse_to_overwrite("new", "the cut", {"the plot": "other", "the graph": graph})
    with pytest.raises(InputError, match="the cut would overwrite the plot"):
        refuse_to_overwrite("new", "the cut", {"the plot": "folder/new"})
