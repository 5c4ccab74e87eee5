"""Running coqc, in parallel, with each result cached under a digest of all that it came from."""

import hashlib
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock

from dicut_streaming.caches import cache_folder
from dicut_streaming.edges import Progress
from dicut_verification.engine.cores import usable_cores
from dicut_verification.proofs.coq.development import LIBRARY, Development, file_of

SUPPORTED = "8.16"
_SECONDS_A_FILE = 900


class CoqError(Exception):
    """Coq did not accept a file."""


@dataclass(frozen=True)
class Coq:
    program: str
    version: str


def find_coq() -> Coq | None:
    """DICUT_COQC names the compiler, or is empty to go without."""
    program = shutil.which(os.environ.get("DICUT_COQC", "coqc"))
    if program is None:
        return None
    try:
        words = subprocess.run(
            [program, "--print-version"], capture_output=True, text=True, timeout=60, check=True
        ).stdout.split()
    except (OSError, subprocess.SubprocessError):
        return None
    return Coq(os.path.abspath(program), " ".join(words)) if words else None


class Compiler:
    """Only what Coq accepted is ever stored, so a failure is tried again on the next run."""

    def __init__(self, coq: Coq, development: Development, store: Path, progress: Progress) -> None:
        self.coq, self.development, self.store, self.progress = coq, development, store, progress
        self.jobs = usable_cores()
        self._keys: dict[str, str] = {}
        self._errors: dict[str, str] = {}

    def key(self, text: str, imports: Iterable[str]) -> str:
        parts = [self.coq.version, text, *map(self._module_key, sorted(imports))]
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]

    def _module_key(self, module: str) -> str:
        if module not in self._keys:
            self._keys[module] = "a cycle, which will not compile"
            text = f"{module}\n{self.development.sources[module]}"
            self._keys[module] = self.key(text, self.development.imports[module])
        return self._keys[module]

    def recall(self, key: str) -> bytes | None:
        """What was stored, unless it has been damaged since."""
        try:
            stored = (self.store / key).read_bytes()
        except OSError:
            return None
        return stored[32:] if stored[:32] == _checksum(key, stored[32:]) else None

    def remember(self, key: str, content: bytes) -> None:
        try:
            (self.store / key).write_bytes(_checksum(key, content) + content)
        except OSError as error:
            raise CoqError(f"{self.store}: cannot write: {error.strerror}") from error

    def build(self, modules: Iterable[str]) -> None:
        """Compile what is missing. A failure is raised by `run`, for whatever needs that module."""
        needed = self.development.closure(modules)
        waiting = [
            m for m in needed if m not in self._errors and not self.recall(self._module_key(m))
        ]
        total = len(waiting)
        running: dict[Future[None], str] = {}
        with ThreadPoolExecutor(self.jobs) as pool:
            while waiting or running:
                unbuilt = {*waiting, *running.values()}
                ready = [m for m in waiting if unbuilt.isdisjoint(self.development.imports[m])]
                for module in (ready or ([] if running else waiting))[: self.jobs - len(running)]:
                    self.progress(f"Coq compiles {file_of(module)}", 1 - len(unbuilt) / total)
                    waiting.remove(module)
                    running[pool.submit(self._compile, module)] = module
                for done in wait(running, return_when=FIRST_COMPLETED).done:
                    del running[done]
                    done.result()

    def _compile(self, module: str) -> None:
        source, imports = self.development.sources[module], self.development.imports[module]
        try:
            with self._compiled(module, source, imports) as (folder, _):
                self.remember(
                    self._module_key(module), (folder / file_of(module, ".vo")).read_bytes()
                )
        except CoqError as error:
            self._errors[module] = str(error)

    def run(self, script: str, imports: Sequence[str]) -> str:
        """What Coq prints for a script, whose imports have been through `build`."""
        with self._compiled("Query", script, imports) as (_, printed):
            return printed

    @contextmanager
    def _compiled(
        self, module: str, source: str, imports: Sequence[str]
    ) -> Iterator[tuple[Path, str]]:
        files = {file_of(module): source.encode()}
        for needed in self.development.closure(imports):
            if (compiled := self.recall(self._module_key(needed))) is None:
                raise CoqError(self._errors.get(needed, f"{file_of(needed)} is not compiled"))
            files[file_of(needed, ".vo")] = compiled
        with tempfile.TemporaryDirectory(prefix="dicut-coq-") as scratch:
            for name, content in files.items():
                Path(scratch, name).parent.mkdir(parents=True, exist_ok=True)
                Path(scratch, name).write_bytes(content)
            yield Path(scratch), self._coqc(file_of(module), scratch)

    def _coqc(self, file: str, folder: str) -> str:
        command = [self.coq.program, "-q", "-noglob", "-w", "-all", "-Q", ".", LIBRARY, file]
        try:
            done = subprocess.run(
                command, cwd=folder, capture_output=True, timeout=_SECONDS_A_FILE, check=False
            )
        except subprocess.TimeoutExpired:
            raise CoqError(f"{file} took more than {_SECONDS_A_FILE} s") from None
        if done.returncode:
            said = " ".join(done.stderr.decode(errors="replace").split())[:400]
            raise CoqError(said or f"coqc ended with status {done.returncode} on {file}")
        return done.stdout.decode(errors="replace")


@contextmanager
def compiler(coq: Coq, development: Development, progress: Progress) -> Iterator[Compiler]:
    """Runs that share a cache take turns, so each file is compiled once."""
    with ExitStack() as stack:
        store = cache_folder("coq") or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.enter_context(FileLock(store / "lock"))
        yield Compiler(coq, development, store, progress)


def _checksum(key: str, content: bytes) -> bytes:
    return hashlib.sha256(key.encode() + content).digest()
