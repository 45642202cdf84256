package io.epiloop.inference.internal.filter;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.Program;
import io.epiloop.expression.TimeTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** Evaluates expressions for many particles, one instruction for a stretch of them at a time. It belongs to one thread. */
final class ColumnEvaluator {
    private static final int STRETCH = 256;

    private final Program.Instruction[] instructions;
    private final Program.Input[] inputs;
    private final int[] outputs;
    private final double[][] registers;
    private final int count;

    ColumnEvaluator(List<Expr> expressions, int count) {
        Program program = new Program(expressions);
        this.instructions = program.instructions();
        this.inputs = program.inputs();
        this.outputs = program.outputs();
        this.count = count;
        double[] constants = program.newRegisters();
        registers = new double[constants.length][Math.min(count, STRETCH)];
        for (int register = 0; register < constants.length; register++) {
            Arrays.fill(registers[register], constants[register]);
        }
    }

    /** Fills one array for each expression. */
    void run(IntFunction<double[]> columnOfSlot, double[]... results) {
        double[][] columns = new double[inputs.length][];
        Arrays.setAll(columns, i -> columnOfSlot.apply(inputs[i].slot()));
        for (int first = 0; first < count; first += STRETCH) {
            int length = Math.min(STRETCH, count - first);
            for (int i = 0; i < inputs.length; i++) {
                System.arraycopy(columns[i], first, registers[inputs[i].register()], 0, length);
            }
            for (Program.Instruction instruction : instructions) {
                apply(instruction, length);
            }
            for (int i = 0; i < results.length; i++) {
                System.arraycopy(registers[outputs[i]], 0, results[i], first, length);
            }
        }
    }

    private void apply(Program.Instruction instruction, int length) {
        double[] a = registers[instruction.a()];
        double[] b = registers[instruction.b()];
        double[] c = registers[instruction.c()];
        double[] result = registers[instruction.target()];
        TimeTable table = instruction.table();
        Op op = instruction.op();
        if (table != null) {
            // All particles are on the same day.
            Arrays.fill(result, table.at(a[0]));
        } else if (op == Op.MULTIPLY) {
            for (int i = 0; i < length; i++) {
                result[i] = a[i] * b[i];
            }
        } else if (op == Op.ADD) {
            for (int i = 0; i < length; i++) {
                result[i] = a[i] + b[i];
            }
        } else {
            for (int i = 0; i < length; i++) {
                result[i] = op.apply(a[i], b[i], c[i]);
            }
        }
    }
}
