"""Several bytes of text in one machine instruction. The Python bodies say what the compiled do."""

from functools import partial
from typing import Any, cast

import numpy as np
from llvmlite import ir
from numba import njit, types
from numba.extending import intrinsic, overload
from numpy.typing import NDArray

from dicut_streaming.compiled import Function

Text = NDArray[np.uint8]

# These functions read past the position they are given, so every text ends in this much slack.
WINDOW = 32
PADDING = bytes(WINDOW)


def step(function: Function) -> Function:
    """A part of a kernel. Unlike `inlined` it may hold loops, and it counts no references."""
    return cast(Function, njit(forceinline=True, error_model="numpy", _nrt=False)(function))


def word_at(text: Text, position: int) -> int:
    """Eight bytes as a little-endian number."""
    return int.from_bytes(text[position : position + 8].tobytes(), "little")


def non_digits(text: Text, position: int) -> int:
    """Bit i is clear if i < WINDOW and the byte at position + i is a digit."""
    window = text[position : position + WINDOW].tolist()
    return ~sum(1 << index for index, byte in enumerate(window) if 48 <= byte <= 57)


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


def _load(context: Any, builder: Any, signature: Any, arguments: Any, kind: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    address = builder.bitcast(builder.gep(data, [arguments[1]]), kind.as_pointer())
    return builder.load(address, align=1, typ=kind)


def _word_at(_: Any, text: Any, position: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _load(context, builder, signature, arguments, ir.IntType(64))

    return types.int64(text, types.int64), emit


def _non_digits(_: Any, text: Any, position: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.VectorType(ir.IntType(8), WINDOW)
        window = _load(context, builder, signature, arguments, vector)
        values = builder.sub(window, vector([48] * WINDOW))
        digits = builder.icmp_unsigned("<", values, vector([10] * WINDOW))
        bits = builder.bitcast(digits, ir.IntType(WINDOW))
        return builder.not_(builder.zext(bits, ir.IntType(64)))

    return types.int64(text, types.int64), emit


def _lowest_bit(_: Any, bits: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(0))

    return types.int64(types.int64), emit


_WORD_AT, _NON_DIGITS, _LOWEST_BIT = map(intrinsic, (_word_at, _non_digits, _lowest_bit))
_compile_as = partial(overload, jit_options={"forceinline": True, "_nrt": False})
_compile_as(word_at)(lambda text, position: lambda text, position: _WORD_AT(text, position))
_compile_as(non_digits)(lambda text, position: lambda text, position: _NON_DIGITS(text, position))
_compile_as(lowest_bit)(lambda bits: lambda bits: _LOWEST_BIT(bits))
