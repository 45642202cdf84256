package io.epiloop.engine.internal.loop;

import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.Program;
import io.epiloop.expression.Program.Instruction;
import io.epiloop.expression.TimeTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives the same bits as an {@link Evaluator}, faster where there are many expressions of one form, such as one for each
 * region. Instructions are ordered by their depth and then their operation, so that each operation is one plain loop.
 */
public final class BulkEvaluator {
    /** The instructions [from, to), which have one operation, or read one table. */
    private record Run(Op op, @Nullable TimeTable table, int from, int to) {}

    /** The results of the instructions, in their order; then the slots that are read; then the constants. */
    private final double[] registers;

    private final int[] slotsRead;
    private final Run[] runs;

    // By instruction, the registers of its arguments.
    private final int[] a;
    private final int[] b;
    private final int[] c;

    private final int[] outputs;

    public BulkEvaluator(List<? extends Expr> expressions) {
        Program program = new Program(expressions);
        double[] constants = program.newRegisters();
        Instruction[] instructions = inBulkOrder(program.instructions(), constants.length);
        Program.Input[] inputs = program.inputs();
        Arrays.sort(inputs, Comparator.comparingInt(Program.Input::slot));
        int[] renumbered = new int[constants.length];
        Arrays.fill(renumbered, -1);
        int next = 0;
        for (Instruction instruction : instructions) {
            renumbered[instruction.target()] = next++;
        }
        for (Program.Input input : inputs) {
            renumbered[input.register()] = next++;
        }
        registers = new double[constants.length];
        for (int register = 0; register < constants.length; register++) {
            if (renumbered[register] < 0) {
                renumbered[register] = next;
                registers[next++] = constants[register];
            }
        }
        slotsRead = Arrays.stream(inputs).mapToInt(Program.Input::slot).toArray();
        runs = runs(instructions);
        a = Arrays.stream(instructions).mapToInt(each -> renumbered[each.a()]).toArray();
        b = Arrays.stream(instructions).mapToInt(each -> renumbered[each.b()]).toArray();
        c = Arrays.stream(instructions).mapToInt(each -> renumbered[each.c()]).toArray();
        outputs = Arrays.stream(program.outputs()).map(each -> renumbered[each]).toArray();
    }

    private static Instruction[] inBulkOrder(Instruction[] instructions, int registers) {
        int[] depths = new int[registers];
        for (Instruction each : instructions) {
            depths[each.target()] = 1 + Math.max(depths[each.a()], Math.max(depths[each.b()], depths[each.c()]));
        }
        Arrays.sort(
                instructions,
                Comparator.<Instruction>comparingInt(each -> depths[each.target()])
                        .thenComparing(Instruction::op));
        return instructions;
    }

    /** A run may span several depths, as a long sum does, because its loop goes in order. */
    private static Run[] runs(Instruction[] instructions) {
        List<Run> runs = new ArrayList<>();
        for (int from = 0, to = 1; from < instructions.length; to++) {
            Instruction first = instructions[from];
            if (to == instructions.length
                    || instructions[to].op() != first.op()
                    || !Objects.equals(instructions[to].table(), first.table())) {
                runs.add(new Run(first.op(), first.table(), from, to));
                from = to;
            }
        }
        return runs.toArray(Run[]::new);
    }

    public void run(double[] slots) {
        for (int i = 0; i < slotsRead.length; i++) {
            registers[a.length + i] = slots[slotsRead[i]];
        }
        for (Run run : runs) {
            execute(run);
        }
    }

    private void execute(Run run) {
        double[] r = registers;
        TimeTable table = run.table();
        if (table != null) {
            for (int i = run.from(); i < run.to(); i++) {
                r[i] = table.at(r[a[i]]);
            }
        } else if (run.op() == Op.ADD) {
            for (int i = run.from(); i < run.to(); i++) {
                r[i] = r[a[i]] + r[b[i]];
            }
        } else if (run.op() == Op.MULTIPLY) {
            for (int i = run.from(); i < run.to(); i++) {
                r[i] = r[a[i]] * r[b[i]];
            }
        } else if (run.op() == Op.DIVIDE) {
            for (int i = run.from(); i < run.to(); i++) {
                r[i] = r[a[i]] == 0 ? 0 : r[a[i]] / r[b[i]];
            }
        } else {
            for (int i = run.from(); i < run.to(); i++) {
                r[i] = run.op().apply(r[a[i]], r[b[i]], r[c[i]]);
            }
        }
    }

    /** The value of an expression in the last run. */
    public double get(int expression) {
        return registers[outputs[expression]];
    }

    int size() {
        return outputs.length;
    }
}
