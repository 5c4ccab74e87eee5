"""z3's terms share one context, which only one thread may use at a time."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

TURN = threading.RLock()

if hasattr(os, "register_at_fork"):
    # A process forked in the middle of another thread's call would inherit z3 half changed.
    os.register_at_fork(
        before=TURN.acquire, after_in_parent=TURN.release, after_in_child=TURN.release
    )


@contextmanager
def using_z3() -> Iterator[None]:
    """Hold z3 for this thread. Whatever builds, reads or solves a term does so in here."""
    import z3

    with TURN:
        # Any thread's garbage collection may drop a term, and it does not wait for its turn.
        z3.Z3_enable_concurrent_dec_ref(z3.main_ctx().ref())
        yield
