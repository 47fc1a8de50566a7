"""Arithmetic on several neighbouring numbers at once, for compiled code.

The search's loops are too short for the compiler to vectorise well on its own. LLVM maps these operations to
whatever vector registers the processor has. Nothing here checks bounds: arrays are padded by `LANES`.
"""

from collections.abc import Callable
from math import prod
from typing import Any, cast

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic, models, register_model

from .arrays import Floats

LANES = 16
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_untyped: Any = cgutils


def whole_lanes(count: int) -> int:
    return -(-count // LANES) * LANES


def aligned(shape: tuple[int, ...], value: float) -> Floats:
    """Makes an array that begins at a cache line, since a store that straddles two is slow."""
    spare = np.full(prod(shape) + 8, value)
    return spare[-spare.ctypes.data % 64 // 8 :][: prod(shape)].reshape(shape)


class _Lanes(types.Type):
    pass


_lanes = cast(Any, _Lanes)("Lanes")
cast(Any, register_model)(_Lanes)(lambda manager, kind: cast(Any, models).PrimitiveModel(manager, kind, _VECTOR))
_operation: Callable[[Any], Callable[..., Any]] = intrinsic


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array_type, index_type = signature.args[:2]
    array = context.make_array(array_type)(context, builder, arguments[0])
    parts = zip(_untyped.unpack_tuple(builder, arguments[1]), index_type, strict=True)
    index = [context.cast(builder, part, kind, types.intp) for part, kind in parts]
    return builder.bitcast(_untyped.get_item_pointer(context, builder, array_type, array, index), _VECTOR.as_pointer())


@_operation
def load(_: Any, array: Any, index: Any) -> Any:
    """Loads `LANES` numbers of a float64 array, from an index on."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=8, typ=_VECTOR)

    return _lanes(array, index), emit


@_operation
def store(_: Any, array: Any, index: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=8)

    return types.void(array, index, lanes), emit


@_operation
def repeat(_: Any, number: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = builder.insert_element(_VECTOR(None), arguments[0], ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))

    return _lanes(types.float64), emit


@_operation
def add(_: Any, left: Any, right: Any) -> Any:
    return _lanes(left, right), lambda _context, builder, _signature, pair: builder.fadd(*pair)


@_operation
def larger(_: Any, left: Any, right: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, pair: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *pair), *pair)

    return _lanes(left, right), emit
