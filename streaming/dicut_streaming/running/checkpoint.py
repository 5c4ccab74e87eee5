"""A file from which a killed run goes on."""

import os
import time
from pathlib import Path
from typing import Any

from dicut_spec.errors import InputError
from dicut_streaming.edges import EdgeSource
from dicut_streaming.files import replacing
from dicut_streaming.parts.method import Method
from dicut_streaming.parts.settings import flag
from dicut_streaming.running import storage

SECONDS_BETWEEN_SAVES = 5.0


class Checkpoint:
    """It is never written over unless it belongs to the same input and settings."""

    source: EdgeSource

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self.saved_at = time.monotonic()
        self.found: Method | None = None
        self.context: dict[str, Any] = {}
        try:
            self.found, self.context = storage.load(self.path.read_bytes(), str(self.path))
        except FileNotFoundError:
            pass
        except OSError as error:
            raise InputError(f"{self.path}: cannot read: {error.strerror}") from error

    def resume(self, method: Method, source: EdgeSource) -> None:
        """Bring a fresh method to the saved point. With none, find out now if saving works."""
        if not source.rereadable:
            raise InputError(f"--checkpoint needs input that can be read again, not {source.name}")
        self.source = source
        if self.found is None:
            self.context = {"input": source.fingerprint()}
            self._save(method)
            return
        self._require_same_run(self.found, method)
        method.restore(self.found.arrays())
        self.found = None
        # A finished run makes no further pass from which to learn these.
        source.self_loops, source.notes = self.context["self_loops"], tuple(self.context["notes"])

    def save_if_due(self, method: Method) -> None:
        between_passes = method.seen == 0
        if between_passes or time.monotonic() - self.saved_at >= SECONDS_BETWEEN_SAVES:
            self._save(method)

    def _require_same_run(self, found: Method, method: Method) -> None:
        if difference := storage.first_difference(found, method):
            setting, then, now = difference
            raise InputError(
                f"{self.path} was made with {flag(setting)} {then}, not {now}: "
                "repeat that run's flags, or name another checkpoint"
            )
        if self.context.get("input") != self.source.fingerprint():
            raise InputError(
                f"{self.path} was made from other input, or {self.source.name} has changed since: "
                "name another checkpoint"
            )

    def _save(self, method: Method) -> None:
        self.context |= {"self_loops": self.source.self_loops, "notes": self.source.notes}
        with replacing(self.path) as file:
            file.write(storage.dump(method, self.context))
        self.saved_at = time.monotonic()
