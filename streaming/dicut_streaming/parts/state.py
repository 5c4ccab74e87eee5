"""State that knows its size and can be written out, because it names its own fields."""

from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray


class State:
    """Everything that an object keeps between batches is named in `stored`.

    A field is a number, an array or another State. Whatever else the object holds must follow
    from its constructor's arguments. The names are part of the stored format.
    """

    stored: ClassVar[tuple[str, ...]] = ()

    def arrays(self) -> dict[str, NDArray[Any]]:
        """The stored fields, flattened under dotted names."""
        flat: dict[str, NDArray[Any]] = {}
        for name in self._fields():
            field = getattr(self, name)
            if isinstance(field, State):
                flat |= {f"{name}.{inner}": array for inner, array in field.arrays().items()}
            else:
                flat[name] = np.asarray(field)
        return flat

    def restore(self, arrays: Mapping[str, NDArray[Any]], prefix: str = "") -> None:
        """Take on the fields that `arrays()` gave, on an object built from the same arguments."""
        for name in self._fields():
            field = getattr(self, name)
            if isinstance(field, State):
                field.restore(arrays, f"{prefix}{name}.")
            else:
                array = arrays[prefix + name]
                setattr(self, name, array.copy() if array.ndim else array.item())

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in self.arrays().values())

    def _fields(self) -> list[str]:
        return [name for kind in type(self).__mro__ for name in vars(kind).get("stored", ())]
