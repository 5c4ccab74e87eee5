"""Machine code on disk, found by the source that it was compiled from.

numba's own cache looks only at the kernel's file, so it serves stale code when a function or a
constant in another file changes. It also refuses to start where it cannot write.
"""

import hashlib
import pickle
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from dicut_spec.errors import InputError
from dicut_streaming.caches import cache_folder
from dicut_streaming.compiled.sources import source_digest
from dicut_streaming.files import replacing

_TOOLS = (sys.version, numba.__version__, llvmlite.__version__, np.__version__)
_CHECKSUM_BYTES = 32


def attach_cache(dispatcher: Any) -> None:
    function = dispatcher.py_func
    if function.__closure__ is None and (digest := source_digest(function.__module__)):
        dispatcher._cache = _Cache(function.__module__, function.__qualname__, digest)


class _Cache(NullCache):  # type: ignore[misc]
    """One file for each signature, replaced whole, so that processes may share the folder."""

    def __init__(self, module: str, name: str, digest: str) -> None:
        self.folder, self.name = f"kernels/{module}-{digest}", name

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        with suppress(OSError):
            if path := self._path(signature, context.codegen()):
                stored = path.read_bytes()
                checksum, code = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
                if checksum == hashlib.sha256(code).digest():
                    return CompileResult._rebuild(context, *pickle.loads(code))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        path = self._path(signature, result.codegen)
        if path and not result.library.has_dynamic_globals:
            code = dumps(result._reduce())
            with suppress(InputError), replacing(path) as file:
                file.write(hashlib.sha256(code).digest() + code)

    def _path(self, signature: Any, codegen: Any) -> Path | None:
        switches = (numba.config.BOUNDSCHECK, str(numba.config.OPT))
        key = repr((str(signature), codegen.magic_tuple(), switches, _TOOLS))
        folder = cache_folder(self.folder)
        return folder and folder / f"{self.name}-{hashlib.sha256(key.encode()).hexdigest()[:20]}"
