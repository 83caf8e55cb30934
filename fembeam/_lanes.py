"""A numba number that is eight floats side by side, in the processor's vector lanes.

A kernel that only does arithmetic on its values, and chooses between them with `where`, compiles for
these as it does for floats, and then works on eight samples at once. A comparison gives 1 or 0 by lane.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import carray, extending, types
from numba.core.typeconv import Conversion
from numba.extending import lower_cast, models, register_model

from fembeam._arrays import Floats

# numba's own annotations do not cover these uses.
intrinsic: Any = extending.intrinsic
overload: Any = extending.overload

WIDTH = 8
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_ZERO, _ONE = (ir.Constant(_VECTOR, [value] * WIDTH) for value in (0.0, 1.0))


class LanesType(types.Type):
    """A float turns into it where the two meet."""

    def __init__(self) -> None:
        super().__init__("Lanes")

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Float) else None


_LANES = LanesType()
register_model(LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


@lower_cast(types.Float, LanesType)
def _broadcast(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    first = builder.insert_element(_ZERO, value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.Constant(ir.VectorType(ir.IntType(32), WIDTH), None))


def _define(functions: list[Any], count: int, emit: Callable[..., Any]) -> None:
    """Give `functions`, of `count` arguments, the instructions that `emit` writes."""

    @intrinsic
    def instruction(typing: Any, a: Any, b: Any, c: Any) -> Any:
        return _LANES(_LANES, _LANES, _LANES), lambda context, builder, _, given: emit(
            builder, *given[:count]
        )

    def choose(body: Any, *kinds: Any) -> Any:
        return body if _LANES in kinds and all(kind in (_LANES, types.float64) for kind in kinds) else None

    typers = {
        1: lambda a: choose(lambda a: instruction(a, a, a), a),
        2: lambda a, b: choose(lambda a, b: instruction(a, b, b), a, b),
        3: lambda a, b, c: choose(lambda a, b, c: instruction(a, b, c), a, b, c),
    }
    for function in functions:
        overload(function, jit_options={"_nrt": False, "forceinline": True})(typers[count])


def _larger(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", b, a), b, a)


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(sign, a, b), _ONE, _ZERO)


def where(a: Any, b: Any, c: Any) -> Any:
    """`b if a else c`, lane by lane."""
    return b if a else c


overload(where, jit_options={"_nrt": False, "forceinline": True})(
    lambda a, b, c: (lambda a, b, c: b if a else c) if isinstance(a, types.Boolean) else None
)
_define([where], 3, lambda builder, a, b, c: builder.select(builder.fcmp_ordered("!=", a, _ZERO), b, c))
_define([operator.add, operator.iadd], 2, ir.IRBuilder.fadd)
_define([operator.sub, operator.isub], 2, ir.IRBuilder.fsub)
_define([operator.mul, operator.imul], 2, ir.IRBuilder.fmul)
_define([operator.truediv], 2, ir.IRBuilder.fdiv)
_define([operator.neg], 1, ir.IRBuilder.fneg)
_define([abs], 1, lambda builder, a: _larger(builder, a, builder.fneg(a)))
_define([max], 2, _larger)
_define([min], 2, lambda builder, a, b: builder.select(builder.fcmp_ordered("<", b, a), b, a))
_define(
    [operator.and_], 2, lambda builder, a, b: builder.select(builder.fcmp_ordered("!=", a, _ZERO), b, _ZERO)
)
_define([operator.lt], 2, _comparison("<"))
_define([operator.le], 2, _comparison("<="))
_define([operator.gt], 2, _comparison(">"))


@intrinsic
def lane(typing: Any, values: Any, number: Any) -> Any:
    """One of the floats."""
    return types.float64(_LANES, types.intp), lambda context, builder, _, given: builder.extract_element(
        *given
    )


@intrinsic
def _pointer(typing: Any, address: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        return builder.inttoptr(given[0], context.get_value_type(signature.return_type))

    return types.CPointer(_LANES)(types.uintp), emit


def room(*shape: int) -> Floats:
    """Zeros with one more axis, for the lanes, at an address that the vector instructions accept."""
    size = int(np.prod(shape)) * WIDTH
    memory = np.zeros(size + WIDTH)
    start = -memory.ctypes.data // 8 % WIDTH
    return memory[start : start + size].reshape(*shape, WIDTH)


def side_by_side(a: Any) -> Any:
    """In a kernel, an array from `room` with its last axis as the lanes."""
    raise NotImplementedError("lanes exist only in compiled code")


overload(side_by_side)(lambda a: lambda a: carray(_pointer(a.ctypes.data), a.shape[:-1]))
