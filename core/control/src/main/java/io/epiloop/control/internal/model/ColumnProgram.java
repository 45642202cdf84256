package io.epiloop.control.internal.model;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Program;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Evaluates expressions on columns of values, one short loop for each operation. What reads only slow slots, such as
 * parameters and levers, is worked out again only after {@link #slowSlotsChanged}.
 */
public final class ColumnProgram {
    /** The most lanes in a column. A small model's columns then fit the first-level cache. */
    public static final int WIDTH = 160;

    private final List<ColumnOperation> slow = new ArrayList<>();
    private final List<ColumnOperation> fast = new ArrayList<>();
    private final double[][] outputs;
    private boolean isSlowCurrent;

    /** The function gives the column of each slot, which the program reads in place. */
    public ColumnProgram(List<? extends Expr> expressions, IntFunction<double[]> slots, IntPredicate isSlowSlot) {
        Program program = new Program(expressions);
        double[] constants = program.newRegisters();
        double[][] columns = new double[constants.length][];
        boolean[] isFast = new boolean[constants.length];
        for (Program.Input input : program.inputs()) {
            columns[input.register()] = slots.apply(input.slot());
            isFast[input.register()] = !isSlowSlot.test(input.slot());
        }
        int[] uses = new int[constants.length];
        for (Program.Instruction each : program.instructions()) {
            isFast[each.target()] = isFast[each.a()] || isFast[each.b()] || isFast[each.c()];
            IntStream.of(each.a(), each.b(), each.c()).distinct().forEach(register -> uses[register]++);
        }
        Arrays.stream(program.outputs()).forEach(register -> uses[register]++);
        IntFunction<double[]> column = register -> {
            if (columns[register] == null) {
                columns[register] = new double[WIDTH];
                Arrays.fill(columns[register], constants[register]);
            }
            return columns[register];
        };
        Deque<double[]> free = new ArrayDeque<>();
        boolean[] isScratch = new boolean[constants.length];
        for (ColumnOperation.Step step : ColumnOperation.fused(program.instructions(), uses, isFast)) {
            double[] a = column.apply(step.a());
            double[] b = column.apply(step.b());
            double[] c = column.apply(step.c());
            isScratch[step.target()] = isFast[step.target()];
            columns[step.target()] = isFast[step.target()] && !free.isEmpty() ? free.pop() : new double[WIDTH];
            (isFast[step.target()] ? fast : slow).add(new ColumnOperation(step, columns[step.target()], a, b, c));
            for (int read : step.reads()) {
                if (--uses[read] == 0 && isScratch[read]) {
                    free.push(columns[read]);
                }
            }
        }
        outputs = Arrays.stream(program.outputs()).mapToObj(column).toArray(double[][]::new);
    }

    /** Also to be called when the number of lanes grows. */
    public void slowSlotsChanged() {
        isSlowCurrent = false;
    }

    public void run(int lanes) {
        if (!isSlowCurrent) {
            run(slow, lanes);
            isSlowCurrent = true;
        }
        run(fast, lanes);
    }

    private static void run(List<ColumnOperation> operations, int lanes) {
        for (int i = 0; i < operations.size(); i++) {
            operations.get(i).run(lanes);
        }
    }

    /** An expression's values in the last run. For an expression that is a slot, it is that slot's own column. */
    public double[] output(int expression) {
        return outputs[expression];
    }
}
