"""Every example in the README and the docs runs, and prints what the page shows."""

import re
import shutil

import pytest

from support.manual import ROOT, run_console, run_page, shown_blocks

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if shown_blocks(page.read_text())], ids=lambda page: page.name
)
def test_examples_run(page, tmp_path, monkeypatch, request):
    if page.name in ("README.md", "proofs.md", "checking.md"):
        request.getfixturevalue("coq")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    run_page(page.read_text())


@pytest.mark.slow
@pytest.mark.usefixtures("graphs")
def test_examples_run_on_the_public_graphs(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for page in PAGES:
        for _, block in shown_blocks(page.read_text(), on_public_graphs=True):
            run_console(block)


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
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text):
        path = page.parent / (target or page.name)
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
    assert not re.search(r"<!-- ([\w-]+) -->\s*<!-- /\1 -->", text)
