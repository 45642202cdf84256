package io.epiloop.engine.internal.compartment.binomial;

import io.epiloop.expression.Op;
import io.epiloop.expression.TimeTable;
import java.util.Arrays;
import java.util.List;

/**
 * Instructions that each fill one column of cells from others. A column holds one value for each replicate that is
 * under way, and is known by the offset of its first cell.
 *
 * @param shared give the values that are the same in all lanes, once
 */
record ColumnProgram(List<Instruction> shared, List<Spread> spreads, List<Instruction> instructions) {
    private static final StepKernels ONE_LANE = new PlainStepKernels();

    /** Fills a column from the one cell in which a shared value was computed. */
    record Spread(int cell, int column, int capacity) {}

    sealed interface Instruction {}

    record Apply(Op op, int a, int b, int c, int result) implements Instruction {}

    /** Added from left to right. One row of a sparse matrix product is one such instruction. */
    @SuppressWarnings("ArrayRecordComponent")
    record WeightedSum(double[] weights, int[] columns, int result) implements Instruction {}

    /** The {@link LeavingChance} under the product of two columns. */
    record Chance(int hazard, int days, int result) implements Instruction {}

    record Lookup(TimeTable table, int day, int result) implements Instruction {}

    void run(StepKernels kernels, double[] cells, int lanes) {
        run(shared, ONE_LANE, cells, 1);
        for (int i = 0; i < spreads.size(); i++) {
            Spread spread = spreads.get(i);
            double value = cells[spread.cell()];
            if (Double.doubleToRawLongBits(value) != Double.doubleToRawLongBits(cells[spread.column()])) {
                Arrays.fill(cells, spread.column(), spread.column() + spread.capacity(), value);
            }
        }
        run(instructions, kernels, cells, lanes);
    }

    private static void run(List<Instruction> instructions, StepKernels kernels, double[] cells, int lanes) {
        for (int i = 0; i < instructions.size(); i++) {
            Instruction instruction = instructions.get(i);
            if (instruction instanceof Apply apply) {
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
