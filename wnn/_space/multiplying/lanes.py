"""Arithmetic on 32 numbers at once, for kernels whose sums must stay in the processor's registers.

numba does not find such code by itself. So each function here is written twice: in NumPy, which
says what it means, and in `teach_numba` as LLVM's vector instructions, which suit any processor.
Arrays must be contiguous, and the compiled forms check no index.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

# As many as the bits of a word, so that one comparison of lanes gives one word.
LANES = 32


def load(numbers: Any, start: int) -> Any:
    return numbers[start : start + LANES].copy()


def store(numbers: Any, start: int, lanes: Any) -> None:
    numbers[start : start + LANES] = lanes


def spread(number: Any) -> Any:
    return np.full(LANES, number, np.float32)


def add(first: Any, second: Any) -> Any:
    return first + second


def add_product(total: Any, first: Any, second: Any) -> Any:
    return total + first * second


def lesser(first: Any, second: Any) -> Any:
    return np.minimum(first, second)


def least_lane(lanes: Any) -> Any:
    return lanes.min()


def infinite_if_equal(first: Any, second: Any) -> Any:
    """Infinity in the lanes that are equal, and 0 in the others."""
    return np.where(first == second, np.float32(np.inf), np.float32(0))


def bits_below(first: Any, second: Any) -> Any:
    return np.packbits(first < second, bitorder="little").view(np.uint32)[0]


def nonzero_words(words: Any, start: int) -> Any:
    """A bit for each of 32 words, which is set unless the word is 0."""
    return bits_below(0, words[start : start + LANES])


def lowest_bit(word: Any) -> int:
    return (int(word) & -int(word)).bit_length() - 1


def add_at_bits(counts: Any, start: int, word: Any, amount: Any) -> None:
    """Add `amount` to each of the 32-bit counts from `start` on whose bit is set in `word`."""
    counts[start + np.flatnonzero(word >> np.arange(LANES) & 1)] += amount


@cache
def teach_numba() -> None:
    """Call this before any kernel that uses lanes."""
    from llvmlite import ir
    from numba import extending, types
    from numba.core.cgutils import get_or_insert_function
    from numba.core.typing.templates import AbstractTemplate, infer, infer_global

    floats = ir.VectorType(ir.FloatType(), LANES)
    integers = ir.VectorType(ir.IntType(32), LANES)
    lanes_class = type("Lanes", (types.Type,), {})
    lanes = lanes_class("lanes")
    extending.register_model(lanes_class)(
        lambda manager, kind: extending.models.PrimitiveModel(manager, kind, floats)
    )

    def teach(function: Any, result: Any, arguments: list[Any], emit: Callable[..., Any]) -> None:
        """Where `arguments` has the class of all arrays, any array will do."""

        def signature(*given: Any) -> Any:
            pairs = zip(arguments, given, strict=True)
            return result(*(found if kind is array else kind for kind, found in pairs))

        def lower(context: Any, builder: Any, called: Any, values: Any) -> Any:
            values = [
                context.make_array(kind)(context, builder, value).data
                if isinstance(kind, array)
                else value
                for kind, value in zip(called.args, values, strict=True)
            ]
            emitted = emit(builder, *values)
            return context.get_dummy_value() if result == types.none else emitted

        template = {"key": function, "generic": lambda _, given, __: signature(*given)}
        typed = infer(type(function.__name__, (AbstractTemplate,), template))
        infer_global(function, types.Function(typed))
        extending.lower_builtin(function, types.VarArg(types.Any))(lower)

    def address(builder: Any, data: Any, start: Any, vector: Any) -> Any:
        return builder.bitcast(builder.gep(data, [start]), vector.as_pointer())

    def emit_load(builder: Any, data: Any, start: Any, vector: Any = floats) -> Any:
        return builder.load(address(builder, data, start, vector), align=4, typ=vector)

    def emit_store(builder: Any, data: Any, start: Any, value: Any) -> None:
        builder.store(value, address(builder, data, start, value.type), align=4)

    def emit_spread(builder: Any, number: Any) -> Any:
        empty = ir.VectorType(number.type, LANES)(None)
        first = builder.insert_element(empty, number, ir.IntType(32)(0))
        return builder.shuffle_vector(first, empty, integers(None))

    def emit_add_product(builder: Any, total: Any, first: Any, second: Any) -> Any:
        kind = ir.FunctionType(floats, [floats] * 3)
        fused = get_or_insert_function(builder.module, kind, f"llvm.fmuladd.v{LANES}f32")
        return builder.call(fused, [first, second, total])

    def emit_lesser(builder: Any, first: Any, second: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", first, second), first, second)

    def emit_least_lane(builder: Any, value: Any) -> Any:
        for step in (16, 8, 4, 2, 1):
            partners = integers([lane ^ step for lane in range(LANES)])
            value = emit_lesser(builder, value, builder.shuffle_vector(value, value, partners))
        return builder.extract_element(value, ir.IntType(32)(0))

    def emit_infinite_if_equal(builder: Any, first: Any, second: Any) -> Any:
        is_equal = builder.fcmp_ordered("==", first, second)
        return builder.select(is_equal, floats([np.inf] * LANES), floats(None))

    def emit_bits_below(builder: Any, first: Any, second: Any) -> Any:
        return builder.bitcast(builder.fcmp_ordered("<", first, second), ir.IntType(LANES))

    def emit_nonzero_words(builder: Any, data: Any, start: Any) -> Any:
        words = emit_load(builder, data, start, integers)
        return builder.bitcast(builder.icmp_signed("!=", words, integers(None)), ir.IntType(LANES))

    def emit_add_at_bits(builder: Any, data: Any, start: Any, word: Any, amount: Any) -> None:
        is_set = builder.bitcast(word, ir.VectorType(ir.IntType(1), LANES))
        added = builder.select(is_set, emit_spread(builder, amount), integers(None))
        counts = emit_load(builder, data, start, integers)
        emit_store(builder, data, start, builder.add(counts, added))

    array, index, word = types.Array, types.intp, types.uint32
    teach(load, lanes, [array, index], emit_load)
    teach(store, types.none, [array, index, lanes], emit_store)
    teach(spread, lanes, [types.float32], emit_spread)
    teach(add, lanes, [lanes, lanes], lambda builder, first, second: builder.fadd(first, second))
    teach(add_product, lanes, [lanes, lanes, lanes], emit_add_product)
    teach(lesser, lanes, [lanes, lanes], emit_lesser)
    teach(least_lane, types.float32, [lanes], emit_least_lane)
    teach(infinite_if_equal, lanes, [lanes, lanes], emit_infinite_if_equal)
    teach(bits_below, word, [lanes, lanes], emit_bits_below)
    teach(nonzero_words, word, [array, index], emit_nonzero_words)
    teach(lowest_bit, index, [index], lambda builder, bits: builder.cttz(bits, ir.IntType(1)(0)))
    teach(add_at_bits, types.none, [array, index, word, types.int32], emit_add_at_bits)
