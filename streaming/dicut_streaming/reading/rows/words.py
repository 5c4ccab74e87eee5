"""Several bytes of text in one machine instruction. The Python bodies say what the compiled do."""

from collections.abc import Callable
from typing import Any, cast

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic
from numpy.typing import NDArray

from dicut_streaming.compiled import Function

Text = NDArray[np.uint8]

# These functions read past the position they are given, so every text ends in this much slack.
WINDOW = 32
PADDING = bytes(WINDOW)


def step(function: Function) -> Function:
    """A part of a kernel, which Python must not call.

    It compiles much faster than one that is `inlined`, and counts no references.
    """
    bare = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(forceinline=True, error_model="numpy", **bare)(function))


def _compiled_by(typing: Callable[..., Any]) -> Callable[[Function], Function]:
    return lambda body: body if numba.config.DISABLE_JIT else intrinsic(typing)


def _load(context: Any, builder: Any, signature: Any, arguments: Any, kind: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    address = builder.bitcast(builder.gep(data, [arguments[1]]), kind.as_pointer())
    return builder.load(address, align=1, typ=kind)


def _unaligned_load(_: Any, text: Any, position: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _load(context, builder, signature, arguments, ir.IntType(64))

    return numba.int64(text, numba.int64), emit


@_compiled_by(_unaligned_load)
def word_at(text: Text, position: int) -> int:
    """Eight bytes as a little-endian number."""
    return int.from_bytes(text[position : position + 8].tobytes(), "little")


def _vector_comparison(_: Any, text: Any, position: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.VectorType(ir.IntType(8), WINDOW)
        window = _load(context, builder, signature, arguments, vector)
        values = builder.sub(window, vector([48] * WINDOW))
        digits = builder.icmp_unsigned("<", values, vector([10] * WINDOW))
        bits = builder.bitcast(digits, ir.IntType(WINDOW))
        return builder.not_(builder.zext(bits, ir.IntType(64)))

    return numba.int64(text, numba.int64), emit


@_compiled_by(_vector_comparison)
def non_digits(text: Text, position: int) -> int:
    """Bit i is clear if i < WINDOW and the byte at position + i is a digit."""
    window = text[position : position + WINDOW].tolist()
    return ~sum(1 << index for index, byte in enumerate(window) if 48 <= byte <= 57)


def _trailing_zeros(_: Any, bits: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(0))

    return numba.int64(numba.int64), emit


@_compiled_by(_trailing_zeros)
def lowest_bit(bits: int) -> int:
    """The index of the lowest set bit."""
    return (bits & -bits).bit_length() - 1


@step
def number_at(text: Text, position: int, length: int) -> int:
    """The value of 1 to 16 digits."""
    if length <= 8:
        return _eight_digits(word_at(text, position) << (64 - 8 * length))
    high = _eight_digits(word_at(text, position) << (128 - 8 * length))
    return high * 100_000_000 + _eight_digits(word_at(text, position + length - 8))


@step
def _eight_digits(word: int) -> int:
    digits = word & 0x0F0F0F0F0F0F0F0F
    twos = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FF
    fours = (twos * 100 + (twos >> 16)) & 0x0000FFFF0000FFFF
    return (fours * 10_000 + (fours >> 32)) & 0xFFFFFFFF
