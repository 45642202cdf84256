package io.epiloop.expression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Expressions flattened into instructions over numbered registers, with shared parts computed once. A program is
 * immutable; the evaluators that run it hold the registers and belong to one thread.
 */
public final class Program {
    /** Sets {@code target} from registers a, b and c: by the table if there is one, else by the operation. */
    public record Instruction(Op op, @Nullable TimeTable table, int target, int a, int b, int c) {}

    /** A register that is filled from a slot before the instructions run. */
    public record Input(int slot, int register) {}

    /** A part of this size is compiled again in less time than it takes to remember it. */
    private static final int SMALL = 8;

    /** 2^64 divided by the golden ratio, for Fibonacci hashing. */
    private static final long MIX = 0x9E3779B97F4A7C15L;

    private final List<Instruction> instructions = new ArrayList<>();
    private final List<Input> inputs = new ArrayList<>();
    private double[] initial = new double[16];
    private int registers;
    private final int[] outputs;

    public Program(List<? extends Expr> expressions) {
        Compilation compilation = new Compilation();
        outputs = new int[expressions.size()];
        for (int i = 0; i < outputs.length; i++) {
            outputs[i] = compilation.register(expressions.get(i));
        }
    }

    /** Gives equal parts one register. A part that is one object is also visited only once. */
    private final class Compilation {
        private final IdentityHashMap<Expr, Integer> visited = new IdentityHashMap<>();
        private final Map<Expr, Integer> leaves = new HashMap<>();

        /**
         * The instructions, in a hash table with linear probing that is at most half full. A record's own hash collides
         * too often on small register numbers.
         */
        private @Nullable Instruction[] known = new Instruction[16];

        int register(Expr expr) {
            if (expr instanceof Expr.Call call) {
                Integer earlier = call.size() > SMALL ? visited.get(call) : null;
                return earlier == null ? call(call) : earlier;
            }
            if (expr instanceof Expr.Lookup lookup) {
                int day = register(lookup.day());
                return instruction(Op.ADD, lookup.table(), day, day, day);
            }
            Integer register = leaves.get(expr);
            if (register == null) {
                register = newRegister(expr instanceof Expr.Constant constant ? constant.value() : 0);
                leaves.put(expr, register);
                if (expr instanceof Expr.Slot slot) {
                    inputs.add(new Input(slot.index(), register));
                }
            }
            return register;
        }

        private int call(Expr.Call call) {
            List<Expr> arguments = call.arguments();
            int a = register(arguments.get(0));
            int b = arguments.size() > 1 ? register(arguments.get(1)) : a;
            int c = arguments.size() > 2 ? register(arguments.get(2)) : a;
            int register = instruction(call.op(), null, a, b, c);
            if (call.size() > SMALL) {
                visited.put(call, register);
            }
            return register;
        }

        private int instruction(Op op, @Nullable TimeTable table, int a, int b, int c) {
            int place = place(op, table, a, b, c);
            Instruction instruction = known[place];
            if (instruction == null) {
                instruction = new Instruction(op, table, newRegister(0), a, b, c);
                known[place] = instruction;
                instructions.add(instruction);
                if (2 * instructions.size() > known.length) {
                    known = new Instruction[4 * known.length];
                    instructions.forEach(
                            each -> known[place(each.op(), each.table(), each.a(), each.b(), each.c())] = each);
                }
            }
            return instruction.target();
        }

        /** Where such an instruction is, or else belongs. */
        private int place(Op op, @Nullable TimeTable table, int a, int b, int c) {
            long hash = ((((long) op.ordinal() + Objects.hashCode(table)) * MIX + a) * MIX + b) * MIX + c;
            for (int place = (int) ((hash * MIX) >>> 33); ; place++) {
                place &= known.length - 1;
                Instruction there = known[place];
                if (there == null
                        || (there.a() == a
                                && there.b() == b
                                && there.c() == c
                                && there.op() == op
                                && Objects.equals(there.table(), table))) {
                    return place;
                }
            }
        }

        private int newRegister(double value) {
            if (registers == initial.length) {
                initial = Arrays.copyOf(initial, 2 * registers);
            }
            initial[registers] = value;
            return registers++;
        }
    }

    public Instruction[] instructions() {
        return instructions.toArray(Instruction[]::new);
    }

    public Input[] inputs() {
        return inputs.toArray(Input[]::new);
    }

    /** A fresh set of registers with the constants in place. */
    public double[] newRegisters() {
        return Arrays.copyOf(initial, registers);
    }

    /** The register that holds each expression's value after a run. */
    public int[] outputs() {
        return outputs.clone();
    }
}
