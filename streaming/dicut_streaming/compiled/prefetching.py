"""A hint to fetch memory ahead of its use, for loops that jump about a large table."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload
from numpy.typing import NDArray

# Far enough ahead to cover a trip to memory, and near enough to stay in the first cache.
AHEAD = 32


def prefetch(table: NDArray[Any], row: Any) -> None:
    """Start loading a row of a contiguous table. It changes nothing, and any row is safe."""


def _hint(_typing: Any, table: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        array = context.make_array(table)(context, builder, arguments[0])
        stride = builder.extract_value(array.strides, 0)
        start = builder.mul(context.cast(builder, arguments[1], row, types.intp), stride)
        last = builder.add(start, builder.sub(stride, stride.type(1)))
        data, word = builder.bitcast(array.data, cgutils.voidptr_t), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [data.type, word, word, word])
        function = builder.module.declare_intrinsic("llvm.prefetch", [data.type], kind)
        for offset in (start, last):  # A row may lie across two cache lines.
            # For reading, into every level of the cache, of data.
            builder.call(function, [builder.gep(data, [offset]), word(0), word(3), word(1)])

    return types.void(table, row), generate


_compiled_hint = intrinsic(_hint)
overload(prefetch)(lambda table, row: lambda table, row: _compiled_hint(table, row))
