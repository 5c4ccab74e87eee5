"""A method's state as bytes, and back.

The format is a zip of .npy arrays, read with pickle off. One more array, `header`, holds JSON:
the format's name and version, the method, its settings, and whatever its keeper has to add.
"""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.method import Method
from dicut_streaming.parts.settings import Settings

FORMAT, VERSION = "dicut-state", 1
_FIRST_SETTINGS = (
    *("seed", "memory", "confidence", "paper", "colors", "alpha", "depth", "fan_out", "roots"),
    *("sample_rate", "max_degree", "radius"),
)
_DAMAGE = (
    *(EOFError, KeyError, NotImplementedError, OSError, RuntimeError, TypeError, ValueError),
    *(zipfile.BadZipFile, zlib.error),
)


def describe(method: Method) -> dict[str, Any]:
    """What two states must share to be of one run. A function is used only after the last pass.

    A setting that the first release lacks is named only for a method that takes it.
    """
    later = sorted(method.parameters - {*_FIRST_SETTINGS, "rule", "type_value"})
    settings = {name: getattr(method.settings, name) for name in (*_FIRST_SETTINGS, *later)}
    return {"method": method.name} | settings


def dump(method: Method, context: Mapping[str, Any] | None = None) -> bytes:
    header = {"format": FORMAT, "version": VERSION, "run": describe(method), "context": context}
    arrays: dict[str, Any] = method.arrays()
    buffer = io.BytesIO()
    np.savez(buffer, header=np.frombuffer(json.dumps(header).encode(), dtype=np.uint8), **arrays)
    return buffer.getvalue()


def load(data: bytes, name: str = "the data") -> tuple[Method, dict[str, Any]]:
    """The method and the context that `dump` was given."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # Reading a member whole is what makes zipfile check its checksum.
            arrays = {
                member.removesuffix(".npy"): np.lib.format.read_array(
                    io.BytesIO(archive.read(member)), allow_pickle=False
                )
                for member in archive.namelist()
            }
        header = json.loads(arrays["header"].tobytes())
        if header["format"] != FORMAT:
            raise ValueError(header["format"])
        if header["version"] != VERSION:
            raise InputError(
                f"{name} has format version {header['version']}, and this dicut reads version "
                f"{VERSION}: upgrade dicut"
            )
        method = build(header["run"].pop("method"), Settings(**header["run"]))
        method.restore(arrays)
        return method, dict(header["context"] or {})
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"{name} is not a dicut sketch or checkpoint, or is damaged") from error


def first_difference(ours: Method, theirs: Method) -> tuple[str, Any, Any] | None:
    """The first setting in which two runs differ, with both values."""
    left, right = describe(ours), describe(theirs)
    return next(((key, left[key], right[key]) for key in left if left[key] != right[key]), None)
