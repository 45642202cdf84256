package io.epiloop.expression;

import io.epiloop.expression.Program.Input;
import io.epiloop.expression.Program.Instruction;
import java.util.List;

/** Runs a {@link Program} on one array of values at a time. */
public final class Evaluator {
    private final Instruction[] instructions;
    private final Input[] inputs;
    private final int[] outputs;
    private final double[] registers;

    public Evaluator(List<? extends Expr> expressions) {
        Program program = new Program(expressions);
        instructions = program.instructions();
        inputs = program.inputs();
        outputs = program.outputs();
        registers = program.newRegisters();
    }

    public void run(double[] slots) {
        double[] r = registers;
        for (Input input : inputs) {
            r[input.register()] = slots[input.slot()];
        }
        for (Instruction step : instructions) {
            TimeTable table = step.table();
            double a = r[step.a()];
            // Products and sums are most of any model, and worth keeping out of the large switch.
            if (step.op() == Op.MULTIPLY) {
                r[step.target()] = a * r[step.b()];
            } else if (table != null) {
                r[step.target()] = table.at(a);
            } else if (step.op() == Op.ADD) {
                r[step.target()] = a + r[step.b()];
            } else {
                r[step.target()] = step.op().apply(a, r[step.b()], r[step.c()]);
            }
        }
    }

    /** The value of an expression in the last run. */
    public double get(int expression) {
        return registers[outputs[expression]];
    }

    public int size() {
        return outputs.length;
    }
}
