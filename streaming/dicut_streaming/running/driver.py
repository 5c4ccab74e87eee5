"""Running a method over the passes of a source."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from dicut_spec.errors import InputError
from dicut_streaming.edges import EdgeSource, Progress
from dicut_streaming.parts.method import Bounds, Method, VertexError

# Feeds a method one pass, and yields the share done after each step.
Pass = Callable[[Method, EdgeSource], Iterator[float | None]]


def run(
    method: Method,
    source: EdgeSource,
    progress: Progress | None = None,
    save: Callable[[Method], None] | None = None,
    make_pass: Pass | None = None,
) -> Bounds:
    """Make the passes that remain. `save` is called wherever the run could later go on from."""
    _require_rereadable(method, source)
    with naming_vertices(source):
        while not method.done:
            for share in (make_pass or read_pass)(method, source):
                if save:
                    save(method)
                if progress:
                    progress(f"{method.name}, pass {method.passes + 1}", share)
            _close_pass(method, source)
            if save:
                save(method)
        return method.bounds()


def read_pass(method: Method, source: EdgeSource) -> Iterator[float | None]:
    """Feed the method the edges of this pass that it has not seen yet."""
    for batch in source.batches():
        if batch.start + len(batch) > method.seen:
            method.update(batch.after(method.seen - batch.start))
            yield source.progress()


def _require_rereadable(method: Method, source: EdgeSource) -> None:
    if method.claim.passes > 1 and not source.rereadable:
        raise InputError(
            f"{source.name} can be read only once, and {method.name} makes several passes: "
            "save it to a file, or use a single-pass method such as cgv"
        )


def _close_pass(method: Method, source: EdgeSource) -> None:
    if method.passes and method.seen != method.edges:
        raise InputError(
            f"{source.name} changed between passes: it had {method.edges} edges, then {method.seen}"
        )
    if not method.seen:
        raise InputError(f"{source.name} has no edges")
    method.end_pass()


@contextmanager
def naming_vertices(source: EdgeSource | None = None) -> Iterator[None]:
    """Put the user's own label into a complaint about a vertex."""
    try:
        yield
    except VertexError as error:
        label = source.label(error.key) if source else str(error.key)
        raise InputError(error.text.replace("{vertex}", label)) from None
