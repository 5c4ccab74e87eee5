"""Running the examples on a page of the manual."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
PROGRAMS = Path(sys.executable).parent
FENCE = re.compile(r"^```(python|pycon|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def shown_blocks(text, on_public_graphs=False):
    """The blocks that need the public graphs are run apart, as their test may have to skip."""
    blocks = FENCE.findall(text)
    return [each for each in blocks if ("$DICUT_GRAPHS" in each[1]) == on_public_graphs]


def run_console(block, programs=PROGRAMS):
    for entry in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, shown = entry.partition("\n")
        status = re.search(r"# exit (\d)$", command)
        path = f"{programs}{os.pathsep}{os.environ['PATH']}"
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
    for kind, block in shown_blocks(text):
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
