"""A user's own subject on a real graph: inside a built-in method, or alone on the stream."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from dicut_spec.errors import InputError
from dicut_spec.subjects import Estimator, LocalRule, Subject, TypeEstimator, TypeFunction
from dicut_streaming.edges import EdgeSource, Progress
from dicut_streaming.parts.enclosure import RANDOM_CUT, enclosure
from dicut_streaming.parts.method import Assumption
from dicut_streaming.parts.settings import Settings, flag
from dicut_streaming.running.estimating import CAVEATS, Estimate
from dicut_streaming.running.numbered import NumberedStream
from dicut_streaming.running.shuffle import Shuffled
from dicut_verification.audit.shared.loading import (
    describe_error,
    load_subject,
    require_subject,
    source_file,
    source_place,
)
from dicut_verification.audit.shared.streams import BadResultError, finite
from dicut_verification.audit.type_estimators.running import type_value
from dicut_verification.comparing.type_values import as_estimator

Runnable = Estimator | LocalRule | TypeFunction
SAMPLERS = ("adversarial", "random-order")

_ROUNDING = 1e-9
_NUMBERED = (
    "The input was read once more, to number its vertices. The bytes are those of the numbering: "
    "`dicut compare` measures the estimator's own."
)


def subject_of(given: str | Subject) -> Runnable:
    if isinstance(given, str):
        subject = load_subject(given)
    else:
        subject = require_subject(given, getattr(given, "__name__", repr(given)))
    if isinstance(subject, TypeEstimator) and not isinstance(subject, TypeFunction):
        return as_estimator(subject)
    if not isinstance(subject, Runnable):
        raise InputError(
            f"{subject.name} is an oblivious rule, which does not run on a stream: `dicut audit` "
            "gives its ratio, and `dicut.parts` makes an estimator of it"
        )
    return subject


def files(subjects: Iterable[str | Subject]) -> list[str]:
    """Where they were named or written, so that no output replaces those files."""
    found = (
        each.rpartition(":")[0] if isinstance(each, str) else source_file(each) for each in subjects
    )
    return list(filter(None, found))


def host(subject: LocalRule | TypeFunction, method: str, given: Settings) -> tuple[str, Settings]:
    """The built-in method that runs the subject, and its settings."""
    if isinstance(subject, LocalRule):
        if given.rule is not None:
            raise InputError("give `rule` or `estimator`, not both")
        return _one_of(subject, method, "multipass"), replace(given, rule=subject)
    for name in ("radius", "colors"):
        if getattr(given, name) not in (None, declared := getattr(subject, name)):
            raise InputError(f"{subject.name} is declared for {flag(name)} {declared}")
    settings = replace(
        given,
        paper=True,
        radius=subject.radius,
        colors=subject.colors,
        max_degree=given.max_degree or subject.max_degree,
        type_value=type_value(subject),
    )
    samplers = reversed(SAMPLERS) if subject.order == "random" else SAMPLERS
    return _one_of(subject, method, *samplers), settings


def refuse_options(subject: Estimator, settings: Settings, **options: object) -> None:
    """Only the seed and the budget apply to a subject that keeps its own state."""
    plain = vars(Settings(settings.seed, settings.memory))
    for name, value in (options | vars(settings)).items():
        if value != plain.get(name):
            raise InputError(f"{subject.name} is a whole estimator, with no use for {flag(name)}")


def run_alone(
    subject: Estimator,
    source: EdgeSource,
    settings: Settings,
    shuffle: bool,
    progress: Progress | None,
) -> Estimate:
    """The interval is where the subject's claim and the degrees' own bounds meet."""
    claim = subject.claim
    source = Shuffled(source, settings.seed) if shuffle else source
    stream = NumberedStream(source, settings.memory, progress)
    if claim.max_degree and stream.max_degree > claim.max_degree:
        raise InputError(
            f"{subject.name} is for degrees up to {claim.max_degree}, "
            f"and {source.name} has {stream.max_degree}"
        )
    output, least, most = _answer(subject, stream, settings.seed)
    lower, upper = max(RANDOM_CUT, stream.bias), (1 + stream.bias) / 2
    assumes: tuple[Assumption, ...] = ()
    if least > upper + _ROUNDING or most < lower - _ROUNDING:
        fault = "overshoots" if least > upper else "falls short of its ratio"
        notes = [f"{subject.name} {fault}, so the interval is that of the degrees alone."]
    else:
        lower, upper = max(lower, least), min(upper, most)
        assumes = (
            ("claim", "random-order") if claim.order == "random" and not shuffle else ("claim",)
        )
        notes = [CAVEATS[name] for name in assumes]
    if stream.passes > claim.passes:
        notes.append(f"It made more passes than the {claim.passes} that it claims.")
    bounds = enclosure(output, lower, upper, "empirical" if assumes else "proved")
    return Estimate(
        method=subject.name,
        seed=settings.seed,
        edges=stream.edges,
        self_loops=source.self_loops,
        estimate=output,
        lower=bounds.lower,
        upper=bounds.upper,
        interval=bounds.interval,
        confidence=1 - claim.failure if assumes else 1.0,
        passes=stream.passes,
        state_bytes=stream.nbytes,
        notes=(*source.notes, *notes, _NUMBERED),
        assumes=assumes,
    )


def _answer(subject: Estimator, stream: NumberedStream, seed: int) -> tuple[float, float, float]:
    """The subject's output, and the least and most that maxval can be if its claim is true."""
    try:
        output = finite(subject.function(stream, np.random.default_rng(seed)))
    except BadResultError as error:
        raise InputError(f"{subject.name}{source_place(subject)}: {error}") from None
    except (Exception, SystemExit) as error:
        cause = describe_error(error, source_file(subject))
        raise InputError(f"{subject.name} failed with {cause}") from error
    return output, output, output / subject.ratio if subject.ratio else 1.0


def _one_of(subject: Subject, method: str, *hosts: str) -> str:
    if method not in ("auto", *hosts):
        raise InputError(f"{subject.name} runs inside {' or '.join(hosts)}, not inside {method}")
    return hosts[0] if method == "auto" else method
