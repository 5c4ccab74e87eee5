"""Every example in the README and the docs runs, and prints what the page shows."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^```(python|pycon|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_console(block):
    for entry in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, shown = entry.partition("\n")
        status = re.search(r"# exit (\d)$", command)
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(
            ["bash", "-o", "pipefail", "-c", command],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            env=os.environ | {"PATH": path, "COLUMNS": "100"},
            check=False,
        )
        assert done.returncode == (int(status[1]) if status else 0), f"{command}\n{done.stdout}"
        pieces = [" ".join(piece.split()) for piece in re.split(r"\n|\.\.\.", shown)]
        wanted = ".*?".join(re.escape(piece) for piece in pieces if piece)
        assert re.search(wanted, " ".join(done.stdout.split())), f"{command}\n{done.stdout}"


def run_page(text):
    namespace = {"__name__": "example"}
    for kind, block in FENCE.findall(text):
        if kind == "console":
            run_console(block)
        elif kind == "python":
            exec(block, namespace)
        else:
            example = doctest.DocTestParser().get_doctest(block, namespace, "example", None, 0)
            assert (
                not doctest.DocTestRunner(optionflags=FLAGS).run(example, clear_globs=False).failed
            )
            namespace = example.globs


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if FENCE.search(page.read_text())], ids=lambda page: page.name
)
def test_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    run_page(page.read_text())


@pytest.mark.parametrize(
    "text",
    [
        "```console\n$ echo 0.51\n0.52\n```",
        "```console\n$ false\n```",
        "```console\n$ true  # exit 1\n```",
        "```pycon\n>>> 1\n2\n```",
        "```python\nassert 1 == 2\n```",
    ],
)
def test_a_wrong_example_is_caught(text):
    with pytest.raises(AssertionError):
        run_page(text)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_tables_are_filled(page):
    text = page.read_text()
    for target in re.findall(r"\]\((?!https?:|#)([^)#\s]+)[^)]*\)", text):
        assert (page.parent / target).exists(), target
    assert not re.search(r"<!-- ([\w-]+) -->\s*<!-- /\1 -->", text)
