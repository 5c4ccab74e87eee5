"""The text of a certificate, and the shape that its JSON must have."""

import hashlib
import json
from typing import Any

FORMAT, VERSION = "dicut-certificate", 1

# A list of one shape is any number of those, and a tuple is a row.
_PIECE = {"vertices": [int], "proof": [dict]}
_SHAPE = {
    "format": str,
    "version": int,
    "edges": int,
    "cut_edges": int,
    "upper_edges": int,
    "unit": int,
    "vertices": [(str, int, int | None)],
    "fingerprint": str,
    "slopes": [(int, int, int)],
    "eliminated": [int],
    "pieces": [_PIECE],
    "sha256": str,
}
STEP_SHAPES = {
    "branch": {"rule": str, "pair": (int, int)},
    "enumerate": {"rule": str},
    "bound": {"rule": str, "cycles": [[int]], "cliques": [[int]], "diagonal": [int]},
}
# Far beyond any real certificate. It keeps every number printable, and within a float's range.
_LARGEST = 2**63


class InvalidCertificateError(ValueError):
    """The certificate does not prove its claim about this graph. The message says why."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise InvalidCertificateError(reason)


def parse(text: str | bytes) -> dict[str, Any]:
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise InvalidCertificateError(f"it is damaged, or not JSON: {error}") from None
    is_ours = isinstance(document, dict) and document.get("format") == FORMAT
    require(is_ours, f'its "format" is not "{FORMAT}"')
    version = document.get("version")
    require(version == VERSION, f"its version is {version!r:.20}; this dicut reads {VERSION}")
    require_shape(document, _SHAPE, "certificate")
    return dict(document)


def checksum(document: dict[str, Any]) -> str:
    """Of the values alone, so that neither spacing nor the order of keys matters."""
    digest = hashlib.sha256()
    for key in list(_SHAPE)[:-1]:
        digest.update(json.dumps(document[key], separators=(",", ":"), sort_keys=True).encode())
    return digest.hexdigest()


def require_shape(value: Any, shape: Any, place: str) -> None:
    if isinstance(shape, dict):
        fits = isinstance(value, dict) and value.keys() == shape.keys()
        require(fits, f"{place} must have just the keys {', '.join(shape)}")
        for key in shape:
            require_shape(value[key], shape[key], f"{place}.{key}")
    elif isinstance(shape, list | tuple):
        require(isinstance(value, list), f"{place} must be a list")
        shapes = shape * len(value) if isinstance(shape, list) else shape
        require(len(value) == len(shapes), f"{place} must have {len(shapes)} entries")
        for index, (item, item_shape) in enumerate(zip(value, shapes, strict=True)):
            require_shape(item, item_shape, f"{place}[{index}]")
    else:
        require(isinstance(value, shape) and type(value) is not bool, f"{place} has the wrong type")
        require(not isinstance(value, int) or abs(value) < _LARGEST, f"{place} is too large")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "a key is repeated")
    return dict(pairs)
