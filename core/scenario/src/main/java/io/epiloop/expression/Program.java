package io.epiloop.expression;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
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
    private static final int SMALL = 3;

    private final List<Instruction> instructions = new ArrayList<>();
    private final List<Input> inputs = new ArrayList<>();
    private final List<Double> initial = new ArrayList<>();
    private final int[] outputs;

    public Program(List<? extends Expr> expressions) {
        Map<Object, Integer> known = new HashMap<>();
        Map<Expr, Integer> visited = new IdentityHashMap<>();
        outputs = new int[expressions.size()];
        for (int i = 0; i < outputs.length; i++) {
            outputs[i] = compile(expressions.get(i), known, visited);
        }
    }

    /** Equal parts get one register. A part that is one object is also visited only once. */
    private int compile(Expr expr, Map<Object, Integer> known, Map<Expr, Integer> visited) {
        if (expr.size() <= SMALL) {
            return add(expr, known, visited);
        }
        Integer register = visited.get(expr);
        if (register == null) {
            register = add(expr, known, visited);
            visited.put(expr, register);
        }
        return register;
    }

    private int add(Expr expr, Map<Object, Integer> known, Map<Expr, Integer> visited) {
        Object key = expr;
        if (expr instanceof Expr.Call call) {
            int[] from = new int[3];
            for (int i = 0; i < from.length; i++) {
                from[i] = i < call.arguments().size() ? compile(call.arguments().get(i), known, visited) : from[0];
            }
            key = new Instruction(call.op(), null, 0, from[0], from[1], from[2]);
        } else if (expr instanceof Expr.Lookup lookup) {
            int day = compile(lookup.day(), known, visited);
            key = new Instruction(Op.ADD, lookup.table(), 0, day, day, day);
        }
        Integer existing = known.get(key);
        if (existing != null) {
            return existing;
        }
        int register = initial.size();
        known.put(key, register);
        initial.add(expr instanceof Expr.Constant constant ? constant.value() : 0.0);
        if (key instanceof Instruction instruction) {
            instructions.add(new Instruction(
                    instruction.op(),
                    instruction.table(),
                    register,
                    instruction.a(),
                    instruction.b(),
                    instruction.c()));
        } else if (expr instanceof Expr.Slot slot) {
            inputs.add(new Input(slot.index(), register));
        }
        return register;
    }

    public Instruction[] instructions() {
        return instructions.toArray(Instruction[]::new);
    }

    public Input[] inputs() {
        return inputs.toArray(Input[]::new);
    }

    /** A fresh set of registers with the constants in place. */
    public double[] newRegisters() {
        return initial.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** The register that holds each expression's value after a run. */
    public int[] outputs() {
        return outputs.clone();
    }
}
