"""Workers that hold other code are refused. Each stand-in worker is a process with its own path."""

import pickle
import re
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import dicut_spec
import dicut_streaming
from dicut_spec.errors import InputError
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.settings import Settings
from dicut_streaming.running import versions
from dicut_streaming.running.cluster import SharedPasses

cloudpickle = pytest.importorskip("cloudpickle", reason="the dask extra is not installed")

SOURCE = ArraySource([(0, 1), (1, 2)])
WORKER = """
import pickle, sys
function, arguments = pickle.load(sys.stdin.buffer)
pickle.dump(function(*arguments), sys.stdout.buffer)
"""
OURS = re.escape(f"this process has dicut {versions.OURS[0]} (source {versions.OURS[1]})")


def elsewhere(folder, function, *arguments):
    """Call it in a process that has only the standard library, cloudpickle and `folder`."""
    command = [sys.executable, "-S", "-B", "-E", "-c", WORKER]
    task = cloudpickle.dumps((function, arguments))
    done = subprocess.run(command, input=task, cwd=folder, capture_output=True, check=True)
    return pickle.loads(done.stdout)


def cluster(present, joining):
    def submit(function, *arguments, pure):
        given = [each.result() if hasattr(each, "result") else each for each in arguments]
        return SimpleNamespace(result=lambda: elsewhere(joining, function, *given))

    def run(function):
        return {"one": function(), "two": elsewhere(present, function)} if present else {}

    return SimpleNamespace(nthreads=lambda: {"one": 1}, run=run, submit=submit)


def install(folder, *packages):
    for package in packages:
        root = Path(package.__file__).parent
        shutil.copytree(root, folder / root.name, ignore=shutil.ignore_patterns("__pycache__"))


@pytest.fixture
def folder(tmp_path):
    install(tmp_path, cloudpickle, dicut_spec, dicut_streaming)
    return tmp_path


def change_one_constant(folder):
    path = folder / "dicut_streaming/parts/hashing.py"
    path.write_text(path.read_text("utf-8").replace("0x9E37", "0x9E38"), "utf-8")
    return rf"dicut {versions.OURS[0]} \(source [0-9a-f]{{12}}\)"


def change_the_number(folder):
    (folder / "dicut-9.9.dist-info").mkdir()
    (folder / "dicut-9.9.dist-info/METADATA").write_text("Name: dicut\nVersion: 9.9\n")
    return r"dicut 9\.9 \(source \w+\)"


def uninstall(folder):
    shutil.rmtree(folder / "dicut_streaming")
    return "no dicut"


def test_the_same_code_in_another_place_is_accepted(folder):
    assert SharedPasses(cluster(folder, None), SOURCE).partitions
    assert elsewhere(folder, versions.guarded(divmod, 7), 2) == (versions.OURS, (3, 1))


@pytest.mark.parametrize("change", [change_one_constant, change_the_number, uninstall])
def test_other_code_is_refused_and_both_are_named(folder, change):
    theirs = change(folder)
    with pytest.raises(InputError, match=f"^the worker two has {theirs}, and {OURS}"):
        SharedPasses(cluster(folder, None), SOURCE)
    for name in ("cgv", "sparsify"):
        late = SharedPasses(cluster(None, folder), SOURCE)
        with pytest.raises(InputError, match=f"^a worker that joined later has {theirs}, and "):
            list(late(build(name, Settings(1, 10_000)), SOURCE))


def test_a_worker_upgraded_as_it_ran_is_judged_by_what_it_loaded(folder):
    read, name = versions.version_reader(), "dicut_streaming/parts/hashing.py"
    original = (folder / name).read_bytes()
    change_one_constant(folder)

    def upgraded():
        __import__("dicut_streaming.running.versions")
        Path(name).write_bytes(original)
        return read()

    assert elsewhere(folder, upgraded)[1] != versions.OURS[1]
    assert elsewhere(folder, read)[1] == versions.OURS[1]
