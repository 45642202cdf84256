package io.epiloop.expression;

import io.epiloop.expression.Program.Input;
import io.epiloop.expression.Program.Instruction;
import java.util.List;

/** Evaluates some expressions on one array of slot values at a time. An evaluator belongs to one thread. */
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
        for (Instruction instruction : instructions) {
            TimeTable table = instruction.table();
            double a = r[instruction.a()];
            // Most of a model is products and sums, and testing for them first is faster than the switch in Op.apply.
            if (instruction.op() == Op.MULTIPLY) {
                r[instruction.target()] = a * r[instruction.b()];
            } else if (table != null) {
                r[instruction.target()] = table.at(a);
            } else if (instruction.op() == Op.ADD) {
                r[instruction.target()] = a + r[instruction.b()];
            } else {
                r[instruction.target()] = instruction.op().apply(a, r[instruction.b()], r[instruction.c()]);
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
