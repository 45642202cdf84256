package io.epiloop.engine.internal.compartment.binomial;

import io.epiloop.expression.Op;
import io.epiloop.expression.TimeTable;
import java.util.Arrays;
import java.util.List;

/**
 * Instructions that each fill one column of cells from others. A column holds one value for each replicate that is
 * under way, and is known by the offset of its first cell.
 */
record ColumnProgram(List<Instruction> instructions) {
    sealed interface Instruction {}

    /** {@code followsTime} says that its value depends on nothing but the time. */
    record Apply(Op op, int a, int b, int c, int result, boolean followsTime) implements Instruction {}

    /** Added from left to right. One row of a sparse matrix product is one such instruction. */
    @SuppressWarnings("ArrayRecordComponent")
    record WeightedSum(double[] weights, int[] columns, int result) implements Instruction {}

    /** The {@link LeavingChance} under the product of two columns. */
    record Chance(int hazard, int days, int result) implements Instruction {}

    record Lookup(TimeTable table, int day, int result) implements Instruction {}

    void run(StepKernels kernels, double[] cells, int lanes) {
        run(kernels, cells, lanes, false);
    }

    /** With {@code isOneDay}, all lanes are at the same time, so what follows from the time alone is computed once. */
    void run(StepKernels kernels, double[] cells, int lanes, boolean isOneDay) {
        for (int i = 0; i < instructions.size(); i++) {
            Instruction instruction = instructions.get(i);
            if (isOneDay && instruction instanceof Apply apply && apply.followsTime()) {
                Arrays.fill(
                        cells,
                        apply.result(),
                        apply.result() + lanes,
                        apply.op().apply(cells[apply.a()], cells[apply.b()], cells[apply.c()]));
            } else if (instruction instanceof Apply apply) {
                kernels.apply(apply, cells, lanes);
            } else if (instruction instanceof WeightedSum sum) {
                kernels.weightedSum(sum, cells, lanes);
            } else if (instruction instanceof Chance chance) {
                kernels.chance(chance, cells, lanes);
            } else {
                look((Lookup) instruction, cells, lanes);
            }
        }
    }

    private static void look(Lookup lookup, double[] cells, int lanes) {
        double day = Double.NaN;
        double value = Double.NaN;
        for (int lane = 0; lane < lanes; lane++) {
            if (cells[lookup.day() + lane] != day) {
                day = cells[lookup.day() + lane];
                value = lookup.table().at(day);
            }
            cells[lookup.result() + lane] = value;
        }
    }
}
