import os
import signal
import subprocess
import sys
import time
from contextlib import closing

import pytest

import dicut
from dicut_verification.audit.shared.containment import Container, CrashError, OutOfTimeError
from support.gallery import call_number


def spin():
    while True:
        pass


def contained(*functions, seconds=1000):
    return closing(Container(functions, time.monotonic() + seconds))


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (spin, "it hung: there was no answer after 0.2 s"),
        (lambda: time.sleep(1000), "it hung"),
        (lambda: os._exit(7), "it exited its process, with status 7"),
        (lambda: sys.exit("bye\nnow"), "it raised SystemExit: bye now"),
        (lambda: os.kill(os.getpid(), signal.SIGSEGV), "its process was killed: Segmentation"),
        (input, "it raised EOFError"),
        pytest.param(
            lambda: bytearray(3 * 10**9),
            "it ran out of memory: 2 GB is allowed",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps memory"),
        ),
    ],
)
def test_the_container_survives_its_subject(function, message):
    with contained(function, lambda: "alive") as container:
        with pytest.raises(CrashError) as crash:
            container.call(call_number, 0, patience=0.2)
        assert crash.value.message.startswith(message)
        assert container.call(call_number, 1, patience=100) == "alive"


def test_nothing_that_the_subject_prints_gets_out(capfd):
    with contained(
        lambda: (print("é", flush=True), os.write(1, b"x"), os.write(2, b"y"))
    ) as container:
        container.call(call_number, 0, patience=100)
    assert capfd.readouterr() == ("", "")


def test_the_deadline_ends_the_subject_and_what_it_started():
    read_end, write_end = os.pipe()

    def start_a_sleeper():
        subprocess.Popen(["sleep", "1000"], pass_fds=[write_end])

    with contained(start_a_sleeper, spin) as container:
        container.call(call_number, 0, patience=100)
        container.deadline = time.monotonic() + 0.1
        with pytest.raises(OutOfTimeError):
            container.call(call_number, 1, patience=100)
    os.close(write_end)
    with open(read_end, "rb") as pipe:
        assert pipe.read() == b""  # It returns only once every process that held the pipe is gone.


@pytest.mark.skipif(
    sys.platform != "linux", reason="only Linux tells a child of its parent's death"
)
def test_a_subject_does_not_outlive_an_audit_that_is_killed():
    read_end, write_end = os.pipe()
    script = (
        "import dicut, os, time\n"
        f"def sleeps(stream, rng): os.write({write_end}, b'!'); time.sleep(100); "
        f"os.write({write_end}, b'still here')\n"
        "dicut.audit(dicut.estimator()(sleeps), time_limit=1000)"
    )
    with subprocess.Popen([sys.executable, "-c", script], pass_fds=[write_end]) as audit:
        os.close(write_end)
        assert os.read(read_end, 1) == b"!"
        audit.kill()
    with open(read_end, "rb") as pipe:
        assert pipe.read() == b""


def test_a_slow_estimator_is_inconclusive_and_not_accused():
    @dicut.estimator(ratio=1 / 4)
    def slow(stream, rng):
        time.sleep(0.05)
        return 1 / 4

    result = dicut.audit(slow, seed=0, time_limit=0.5)
    assert (result.verdict, result.findings) == ("inconclusive", ())
    assert {check.verdict for check in result.checks} == {"inconclusive"}
    assert "the time limit came before the end of" in result.checks[0].detail
