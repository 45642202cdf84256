package io.epiloop.engine.internal.compartment.codegen;

import io.epiloop.expression.Op;
import java.util.List;

/**
 * The loop that fires one model's events, as numbers alone: operations on numbered registers, and offsets in one array. It holds no
 * name and no parameter's value, so models that differ only in those have equal plans and share their code.
 *
 * @param stages parts of the loop, in order; each becomes a method that is small enough for the compiler to keep its vectors in registers
 * @param lanes how many replicates go side by side; a power of two
 * @param length of the array
 */
record LoopPlan(List<List<Step>> stages, int lanes, int length) {
    /** How an offset becomes an index, for the lanes from index i of a block. */
    enum Spread {
        /** A value for each event of each lane, at offset + i. */
        BY_EVENT,
        /** A value for each lane, at offset + (i mod lanes). */
        BY_LANE,
        /** One vector of equal values, at the offset. */
        CONSTANT
    }

    record Place(Spread spread, int offset) {}

    sealed interface Step {}

    record Load(int target, Place place) implements Step {}

    record Store(int source, Place place) implements Step {}

    /** Makes a mask, by one of the six comparisons. */
    record Compare(int target, Op op, int a, int b) implements Step {}

    /** Takes {@code then} where the mask is set, and {@code otherwise} elsewhere. */
    record Blend(int target, int mask, int then, int otherwise) implements Step {}

    /** Gives −1, 0 or 1: half of what the top two bits of a word read as, once it is shifted left. */
    record Unpack(int target, int word, int shift) implements Step {}

    /** An arithmetic operation as the processor does it, so 0 / 0 is NaN. One with a single argument ignores b. */
    record Arithmetic(int target, Op op, int a, int b) implements Step {}
}
