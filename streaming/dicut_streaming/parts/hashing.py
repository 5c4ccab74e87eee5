"""All the randomness of the streaming methods, as functions of a seed.

`keyed` is the SplitMix64 generator read at any offset. The intervals treat its values as
independent and uniform. The colouring and the polynomial hash have limited independence by
construction, as the paper asks. Stored states depend on every constant here.
"""

import hashlib

import numpy as np

from dicut_streaming.compiled import inlined, kernel
from dicut_streaming.edges import Counts, Keys

MAX_HASH = np.uint64(2**64 - 1)
PRIME = np.uint64(2**61 - 1)

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_FIRST = np.uint64(0xBF58476D1CE4E5B9)
_SECOND = np.uint64(0x94D049BB133111EB)
_LOW_32 = np.uint64(2**32 - 1)
_LOW_29 = np.uint64(2**29 - 1)
_FIRST_LABEL = np.uint64(2**63)


def salts(seed: int, purpose: str, count: int) -> Keys:
    """Random words that are unrelated to those of any other seed or purpose."""
    digest = hashlib.shake_128(f"{seed}:{purpose}".encode()).digest(8 * count)
    return np.frombuffer(digest, dtype="<u8").astype(np.uint64)


def salt(seed: int, purpose: str) -> np.uint64:
    """One such word. Derive it where it is needed: a stored scalar comes back as a signed int."""
    return np.uint64(salts(seed, purpose, 1)[0])


@inlined
def mix(word: np.uint64) -> np.uint64:
    """A bijection of the 64-bit words in which every bit depends on every other."""
    word = (word ^ (word >> np.uint64(30))) * _FIRST
    word = (word ^ (word >> np.uint64(27))) * _SECOND
    return word ^ (word >> np.uint64(31))


@inlined
def keyed(word: np.uint64, key: np.uint64) -> np.uint64:
    """A random word for each vertex key or stream position. Distinct words never tie."""
    return mix(word * _GOLDEN + key)


@kernel
def keyed_all(words: Keys, key: np.uint64) -> Keys:
    hashes = np.empty(len(words), dtype=np.uint64)
    for i in range(len(words)):
        hashes[i] = keyed(words[i], key)
    return hashes


def coloring(seed: int, colors: int) -> Keys:
    """The four words that `color_of` takes. Every method colours alike for the same seed."""
    return np.append(salts(seed, "coloring", 3), np.uint64(colors))


@inlined
def color_of(vertex: np.uint64, palette: Keys) -> np.int64:
    """A colour in 1..k, pairwise independent, and uniform to within 2^-32.

    This is multiply-add-shift on the two halves of the key. Mixing first keeps the independence,
    and stops consecutive ids from getting evenly spaced colours.
    """
    word = mix(vertex)
    total = palette[0] * (word & _LOW_32) + palette[1] * (word >> np.uint64(32)) + palette[2]
    return np.int64(((total >> np.uint64(32)) * palette[3]) >> np.uint64(32)) + 1


@kernel
def colors_of(vertices: Keys, palette: Keys) -> Counts:
    colors = np.empty(len(vertices), dtype=np.int64)
    for i in range(len(vertices)):
        colors[i] = color_of(vertices[i], palette)
    return colors


def polynomial(seed: int, purpose: str, independence: int) -> Keys:
    """The coefficients that `polynomial_hash` takes."""
    return salts(seed, purpose, independence) % PRIME


@inlined
def scattered(vertex: np.uint64) -> np.uint64:
    """A key for `polynomial_hash`, which could never tell the ids v and v + PRIME apart.

    Ids from PRIME up are mixed, so they collide no more than labels, whose keys are hashes already.
    """
    return mix(vertex) if PRIME <= vertex < _FIRST_LABEL else vertex


@inlined
def polynomial_hash(vertex: np.uint64, coefficients: Keys) -> np.uint64:
    """A value below PRIME. With t coefficients it is t-wise independent on keys modulo PRIME."""
    point = _reduce(vertex)
    value = np.uint64(0)
    for i in range(len(coefficients)):
        value = _reduce(_folded_product(value, point) + coefficients[i])
    return value


@inlined
def _reduce(word: np.uint64) -> np.uint64:
    folded = (word & PRIME) + (word >> np.uint64(61))
    return folded - PRIME if folded >= PRIME else folded


@inlined
def _folded_product(left: np.uint64, right: np.uint64) -> np.uint64:
    """A word below 2^63 that equals left·right modulo PRIME, using 2^61 ≡ 1."""
    left_high, left_low = left >> np.uint64(32), left & _LOW_32
    right_high, right_low = right >> np.uint64(32), right & _LOW_32
    middle = left_high * right_low + left_low * right_high
    low = left_low * right_low
    return (
        ((left_high * right_high) << np.uint64(3))
        + (middle >> np.uint64(29))
        + ((middle & _LOW_29) << np.uint64(32))
        + (low >> np.uint64(61))
        + (low & PRIME)
    )
