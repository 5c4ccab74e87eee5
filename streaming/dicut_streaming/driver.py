"""Running a method over the passes of a source."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from dicut_spec.errors import InputError
from dicut_streaming.edges import EdgeSource
from dicut_streaming.method import Bounds, Method, VertexError

Progress = Callable[[str, float | None], None]


def run(
    method: Method,
    source: EdgeSource,
    progress: Progress | None = None,
    after_step: Callable[[], None] | None = None,
) -> Bounds:
    """Make the passes that remain. A method restored in mid-pass goes on where it stopped.

    `after_step` is called after each batch and each pass, when the state may be saved.
    """
    require_rereadable(method, source)
    with naming_vertices(source):
        while not method.done:
            for batch in source.batches():
                if batch.start + len(batch) > method.seen:
                    method.update(batch.after(method.seen - batch.start))
                    if after_step:
                        after_step()
                if progress:
                    progress(f"{method.name}, pass {method.passes + 1}", source.progress())
            close_pass(method, source)
            if after_step:
                after_step()
        return method.bounds()


def require_rereadable(method: Method, source: EdgeSource) -> None:
    if method.claim.passes > 1 and not source.rereadable:
        raise InputError(
            f"{source.name} can be read only once, and {method.name} makes several passes: "
            "save it to a file, or use a single-pass method such as cgv"
        )


def close_pass(method: Method, source: EdgeSource) -> None:
    if method.passes and method.seen != method.edges:
        raise InputError(
            f"{source.name} changed between passes: it had {method.edges} edges, then {method.seen}"
        )
    if not method.seen:
        raise InputError(f"{source.name} has no edges")
    method.end_pass()


@contextmanager
def naming_vertices(source: EdgeSource) -> Iterator[None]:
    """Put the user's own label into a complaint about a vertex."""
    try:
        yield
    except VertexError as error:
        raise InputError(error.text.replace("{vertex}", source.label(error.key))) from None
