"""Finding the subject that FILE.py:NAME names."""

import inspect
from pathlib import Path
from types import CodeType, ModuleType

from dicut_spec.errors import InputError
from dicut_spec.subjects import Subject
from dicut_verification.audit.shared.user_files import Broken, place, run_file
from dicut_verification.audit.shared.user_files import describe_error as describe_error


def load_subject(target: str) -> Subject:
    """Run FILE.py as a module, and return its decorated function NAME."""
    file, _, name = target.rpartition(":")
    if not file or not name.isidentifier():
        if not Path(target).is_file():
            raise InputError(f"{target}: expected FILE.py:NAME")
        raise InputError(f"{target}: add :NAME. {_offer(run_file(Path(target)))}")
    module = run_file(Path(file))
    if not hasattr(module, name):
        raise InputError(f"{file}: nothing is called {name}. {_offer(module)}")
    return require_subject(getattr(module, name), target)


def load_subjects(file: str) -> tuple[dict[str, Subject], list[str]]:
    """Every subject in the file, under its first name, and the message of each broken one."""
    values = vars(run_file(Path(file)))
    first = {id(value): name for name, value in reversed(values.items())}
    subjects = {n: v for n, v in values.items() if isinstance(v, Subject) and first[id(v)] == n}
    errors = [value.message for value in values.values() if isinstance(value, Broken)]
    if not subjects and not errors:
        raise InputError(f"{file}: it has no estimator or rule. For lemmas, run `dicut check`")
    return subjects, errors


def require_subject(candidate: object, name: str) -> Subject:
    if isinstance(candidate, Broken):
        raise InputError(candidate.message)
    if not isinstance(candidate, Subject):
        raise InputError(
            f"{name} claims nothing: decorate it with @dicut.estimator, @dicut.local_rule, "
            "@dicut.oblivious_rule or @dicut.type_estimator"
        )
    return candidate


def source_file(subject: object) -> str | None:
    """Where a subject was written, which for a notebook's cell is no real file."""
    return code.co_filename if (code := _code(subject)) else None


def source_place(subject: object) -> str:
    """The file and line of a subject's definition, to end a message with."""
    return f" ({place(code.co_filename, code.co_firstlineno)})" if (code := _code(subject)) else ""


def _code(subject: object) -> CodeType | None:
    function = getattr(subject, "function", None)
    function = getattr(function, "func", function)  # A partial.
    return getattr(inspect.unwrap(function), "__code__", None) if function else None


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


def _offer(module: ModuleType) -> str:
    names = [name for name, value in vars(module).items() if isinstance(value, Subject)]
    return f"It has {', '.join(names)}" if names else "It has no decorated function"
