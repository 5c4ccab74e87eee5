"""Running a user's file, so that a mistake in one definition leaves the others standing."""

import __future__

import ast
import signal
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import NoReturn

from dicut_spec.errors import InputError

STATEMENT_SECONDS = 30

_loading = threading.RLock()


@dataclass(frozen=True)
class Broken:
    """What a name holds when its definition was refused. `message` gives the file and the line."""

    message: str


def run_file(path: Path) -> ModuleType:
    """The file as a module. A name whose decorator or declaration raised holds a `Broken`."""
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from error
    # A name of its own, so that a file called random.py replaces nothing.
    module = ModuleType(f"_dicut_subject_{path.stem}")
    module.__file__ = file = str(path.resolve())
    with _loading, redirect_stdout(sys.stderr):  # Standard output is the result's.
        sys.modules[module.__name__] = module
        if (folder := str(path.resolve().parent)) not in sys.path:
            sys.path.append(folder)
        try:
            flags = compile(source, file, "exec").co_flags & __future__.annotations.compiler_flag
            for statement in ast.parse(source, file).body:
                _run_statement(statement, module, path, flags)
        except (Exception, SystemExit) as error:
            raise InputError(f"{path}: {describe_error(error, file)}") from error
    return module


def describe_error(error: BaseException, file: str | None) -> str:
    """An exception in one line, with the last line of `file` that it passed through."""
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == file]
    text = " ".join(f"{type(error).__name__}: {error}".split()).removesuffix(":")[:300]
    return f"{text} ({place(file, lines[-1])})" if file and lines else text


def place(file: str, line: object) -> str:
    return f"{Path(file).name}, line {line}"


def _run_statement(statement: ast.stmt, module: ModuleType, path: Path, flags: int) -> None:
    code = compile(ast.Module([statement], []), str(module.__file__), "exec", flags)
    try:
        with _watched():
            exec(code, vars(module))
    except Exception as error:
        match statement:
            case ast.FunctionDef(name=name, decorator_list=[_, *_]):
                pass
            case ast.Assign(targets=[ast.Name(id=name)]) if isinstance(error, InputError):
                pass
            case _:
                raise
        message = describe_error(error, module.__file__).removeprefix("InputError: ")
        setattr(module, name, Broken(f"{path}:{name}: {message}"))


@contextmanager
def _watched() -> Iterator[None]:
    """End an endless loop. Only the main thread can be interrupted."""
    if threading.current_thread() is not threading.main_thread() or sys.platform == "win32":
        yield
        return

    def give_up(*_: object) -> NoReturn:
        raise TimeoutError(f"one statement ran for {STATEMENT_SECONDS} s as the file was loaded")

    before = signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, STATEMENT_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
