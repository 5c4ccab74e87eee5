"""Finding the subject that FILE.py:NAME names."""

import sys
import traceback
from contextlib import redirect_stdout
from pathlib import Path
from types import ModuleType

from dicut_spec.errors import InputError
from dicut_spec.subjects import Subject


def load_subject(target: str) -> Subject:
    """Run FILE.py as a module, and return its decorated function NAME."""
    file, _, name = target.rpartition(":")
    if not file or not name.isidentifier():
        if not Path(target).is_file():
            raise InputError(f"{target}: expected FILE.py:NAME")
        raise InputError(f"{target}: add :NAME. {_offer(_run(Path(target)))}")
    module = _run(Path(file))
    if not hasattr(module, name):
        raise InputError(f"{file}: nothing is called {name}. {_offer(module)}")
    return require_subject(getattr(module, name), target)


def require_subject(candidate: object, name: str) -> Subject:
    if not isinstance(candidate, Subject):
        raise InputError(
            f"{name} claims nothing: decorate it with @dicut.estimator, @dicut.local_rule "
            "or @dicut.oblivious_rule"
        )
    return candidate


def source_file(subject: object) -> str | None:
    """Where a subject was written, which for a notebook's cell is no real file."""
    code = getattr(getattr(subject, "function", None), "__code__", None)
    return str(code.co_filename) if code else None


def global_name(subject: Subject) -> str | None:
    """What the subject is called in the module or notebook that holds its function."""
    namespace = getattr(subject.function, "__globals__", {})
    return next((name for name, value in namespace.items() if value is subject), None)


def target_of(subject: Subject) -> str | None:
    """The FILE.py:NAME that loads this subject, if it is a global of a file that runs alone."""
    file, name = source_file(subject), global_name(subject)
    if (
        file
        and name
        and Path(file).is_file()
        and b"\nfrom ." not in b"\n" + Path(file).read_bytes()
    ):
        return f"{file}:{name}"
    return None


def describe_error(error: BaseException, file: str | None) -> str:
    """An exception in one line, with the last line of `file` that it passed through."""
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == file]
    text = " ".join(f"{type(error).__name__}: {error}".split()).removesuffix(":")[:300]
    return f"{text} (line {lines[-1]})" if lines else text


def _run(path: Path) -> ModuleType:
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from error
    # A name of its own, so that a file called random.py replaces nothing.
    module = ModuleType(f"_dicut_subject_{path.stem}")
    module.__file__ = file = str(path.resolve())
    sys.modules[module.__name__] = module
    if (folder := str(path.resolve().parent)) not in sys.path:
        sys.path.append(folder)
    try:
        with redirect_stdout(sys.stderr):  # Standard output is the result's.
            exec(compile(source, file, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(f"{path}: {describe_error(error, file)}") from error
    return module


def _offer(module: ModuleType) -> str:
    names = [name for name, value in vars(module).items() if isinstance(value, Subject)]
    return f"It has {', '.join(names)}" if names else "It has no decorated function"
