"""Arithmetic on a whole row of RANK doubles at once.

numba compiles so short a loop to scalar code, which makes the descent several times slower. Each
function's body says what it does, and runs when nothing is compiled.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from llvmlite import ir
from numba import config, types
from numba.core.cgutils import get_or_insert_function
from numba.extending import intrinsic

from dicut_streaming.edges import Reals

RANK = 32

_DOUBLE, _INDEX = ir.DoubleType(), ir.IntType(32)
_ROW = ir.VectorType(_DOUBLE, RANK)
_MATRIX = types.float64[:, ::1]
_UPDATE = types.none(_MATRIX, types.intp, types.float64, _MATRIX, types.intp)
_DOT = types.float64(_MATRIX, types.intp, _MATRIX, types.intp)


def _address(context: Any, builder: Any, matrix: Any, row: Any) -> Any:
    start = context.make_array(_MATRIX)(context, builder, matrix).data
    return builder.gep(builder.bitcast(start, _ROW.as_pointer()), [row])


def _emit_update(adds: bool, context: Any, builder: Any, _: Any, values: Any) -> Any:
    target, i, factor, source, j = values
    one = builder.insert_element(_ROW(None), factor, _INDEX(0))
    factors = builder.shuffle_vector(one, one, ir.VectorType(_INDEX, RANK)(None))
    row = builder.load(_address(context, builder, source, j), align=8)
    row = builder.fmul(factors, row, flags=["contract"])
    address = _address(context, builder, target, i)
    if adds:
        row = builder.fadd(builder.load(address, align=8), row, flags=["contract"])
    builder.store(row, address, align=8)
    return context.get_dummy_value()


def _emit_dot(context: Any, builder: Any, _: Any, values: Any) -> Any:
    rows = [builder.load(_address(context, builder, *values[k : k + 2]), align=8) for k in (0, 2)]
    kind = ir.FunctionType(_DOUBLE, [_DOUBLE, _ROW])
    total = get_or_insert_function(builder.module, kind, f"llvm.vector.reduce.fadd.v{RANK}f64")
    return builder.call(total, [_DOUBLE(-0.0), builder.fmul(*rows)], fastmath=["reassoc"])


def _compiled_as(typing: Callable[..., Any]) -> Callable[[Any], Any]:
    return lambda body: body if config.DISABLE_JIT else intrinsic(typing)


@_compiled_as(lambda _, target, i, factor, source, j: (_UPDATE, partial(_emit_update, False)))
def set_row(target: Reals, i: int, factor: float, source: Reals, j: int) -> None:
    target[i] = factor * source[j]


@_compiled_as(lambda _, target, i, factor, source, j: (_UPDATE, partial(_emit_update, True)))
def add_row(target: Reals, i: int, factor: float, source: Reals, j: int) -> None:
    target[i] += factor * source[j]


@_compiled_as(lambda _, first, i, second, j: (_DOT, _emit_dot))
def dot_rows(first: Reals, i: int, second: Reals, j: int) -> float:
    return float(first[i] @ second[j])
