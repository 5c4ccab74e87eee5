"""How an object that a user holds shows itself in a notebook."""

from collections.abc import Callable
from typing import ClassVar


class Shown:
    """The drawing code lives above every package that needs it, so `dicut` hands it down."""

    renderer: ClassVar[Callable[[object], str] | None] = None

    def _repr_html_(self) -> str | None:
        return Shown.renderer(self) if Shown.renderer else None
