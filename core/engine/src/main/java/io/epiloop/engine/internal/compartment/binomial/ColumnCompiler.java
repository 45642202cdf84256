package io.epiloop.engine.internal.compartment.binomial;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.TimeTable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Turns expressions into a {@link ColumnProgram}. Equal parts are computed once, a sum of constants times values is one
 * instruction, and a column is used again as soon as its value is no longer needed, which keeps the work in the cache.
 * Every value has the bits that the expression itself gives.
 */
final class ColumnCompiler {
    private enum Kind {
        SLOT,
        CONSTANT,
        APPLY,
        WEIGHTED_SUM,
        CHANCE,
        LOOKUP
    }

    /** A value by how it is made from earlier ones. Its numbers are a slot, a constant, or the weights of a sum. */
    private record Value(
            Kind kind, @Nullable Op op, @Nullable TimeTable table, List<Integer> arguments, List<Double> numbers) {}

    private final List<Value> values = new ArrayList<>();
    private final Map<Value, Integer> known = new HashMap<>();
    private final IdentityHashMap<Expr, Integer> compiled = new IdentityHashMap<>();

    /** How many calls, or roots, use each call. A sum with several users must not be spread out into each of them. */
    private final IdentityHashMap<Expr, Integer> users = new IdentityHashMap<>();

    /** The roots are all the expressions that {@link #value} will be asked for. */
    ColumnCompiler(List<Expr> roots) {
        Deque<Expr> open = new ArrayDeque<>(roots);
        while (!open.isEmpty()) {
            if (open.pop() instanceof Expr.Call call && users.merge(call, 1, Integer::sum) == 1) {
                call.arguments().forEach(open::push);
            }
        }
    }

    /** The number of the value that an expression has. */
    int value(Expr expr) {
        if (expr instanceof Expr.Constant constant) {
            return add(new Value(Kind.CONSTANT, null, null, List.of(), List.of(constant.value())));
        }
        if (expr instanceof Expr.Slot slot) {
            return add(new Value(Kind.SLOT, null, null, List.of(), List.of((double) slot.index())));
        }
        if (expr instanceof Expr.Lookup lookup) {
            return add(new Value(Kind.LOOKUP, null, lookup.table(), List.of(value(lookup.day())), List.of()));
        }
        Integer number = compiled.get(expr);
        if (number == null) {
            number = call((Expr.Call) expr);
            compiled.put(expr, number);
        }
        return number;
    }

    int apply(Op op, int a, int b) {
        return add(new Value(Kind.APPLY, op, null, List.of(a, b), List.of()));
    }

    int chance(int hazard, int days) {
        return add(new Value(Kind.CHANCE, null, null, List.of(hazard, days), List.of()));
    }

    private int call(Expr.Call call) {
        if (call.op() == Op.ADD || weightPosition(call) >= 0) {
            return weightedSum(call);
        }
        List<Integer> arguments = new ArrayList<>();
        for (Expr argument : call.arguments()) {
            arguments.add(value(argument));
        }
        return add(new Value(Kind.APPLY, call.op(), null, arguments, List.of()));
    }

    private int weightedSum(Expr.Call whole) {
        List<Expr> terms = new ArrayList<>();
        Expr left = whole;
        while (left instanceof Expr.Call sum
                && sum.op() == Op.ADD
                && (terms.isEmpty() || users.getOrDefault(sum, 1) == 1)) {
            terms.add(sum.arguments().get(1));
            left = sum.arguments().get(0);
        }
        terms.add(left);
        Collections.reverse(terms);
        List<Integer> arguments = new ArrayList<>();
        List<Double> weights = new ArrayList<>();
        for (Expr term : terms) {
            int position = weightPosition(term);
            List<Expr> factors = position < 0 ? List.of() : ((Expr.Call) term).arguments();
            weights.add(position < 0 ? 1 : ((Expr.Constant) factors.get(position)).value());
            arguments.add(value(position < 0 ? term : factors.get(1 - position)));
        }
        return add(new Value(Kind.WEIGHTED_SUM, null, null, arguments, weights));
    }

    /** Which factor of a product is a constant, or −1. */
    private static int weightPosition(Expr term) {
        if (!(term instanceof Expr.Call call) || call.op() != Op.MULTIPLY) {
            return -1;
        }
        return call.arguments().get(0) instanceof Expr.Constant
                ? 0
                : call.arguments().get(1) instanceof Expr.Constant ? 1 : -1;
    }

    private int add(Value value) {
        return known.computeIfAbsent(value, key -> {
            values.add(key);
            return values.size() - 1;
        });
    }

    /**
     * Gives every value a column.
     *
     * @param results the values that must outlast the program; each is replaced by its column
     * @param isShared whether a slot is the same in all lanes whenever the program runs
     */
    ColumnProgram finish(int[] results, ColumnLayout layout, IntPredicate isShared) {
        int[] lastUser = new int[values.size()];
        for (int i = 0; i < values.size(); i++) {
            for (int argument : values.get(i).arguments()) {
                lastUser[argument] = i;
            }
        }
        Arrays.stream(results).forEach(result -> lastUser[result] = Integer.MAX_VALUE);
        int[] places = new int[values.size()];
        boolean[] shared = new boolean[values.size()];
        Deque<Integer> free = new ArrayDeque<>();
        List<ColumnProgram.Instruction> once = new ArrayList<>();
        Map<Integer, ColumnProgram.Spread> spreads = new LinkedHashMap<>();
        List<ColumnProgram.Instruction> instructions = new ArrayList<>();
        IntUnaryOperator columnOf = number -> shared[number] && isComputed(number)
                ? spreads.computeIfAbsent(
                                number, key -> new ColumnProgram.Spread(places[key], layout.add(), layout.capacity()))
                        .column()
                : places[number];
        for (int i = 0; i < places.length; i++) {
            Value value = values.get(i);
            shared[i] = value.kind() != Kind.SLOT
                    || isShared.test(value.numbers().get(0).intValue());
            for (int argument : value.arguments()) {
                shared[i] &= shared[argument];
            }
            if (value.kind() == Kind.SLOT) {
                places[i] = layout.ofSlot(value.numbers().get(0).intValue());
            } else if (value.kind() == Kind.CONSTANT) {
                places[i] = layout.ofConstant(value.numbers().get(0));
            } else if (shared[i]) {
                places[i] = layout.addCell();
                once.add(instruction(value, number -> places[number], places[i]));
            } else {
                // Values that last get new columns, so that they lie in the order in which they are read.
                places[i] = free.isEmpty() || lastUser[i] == Integer.MAX_VALUE ? layout.add() : free.pop();
                instructions.add(instruction(value, columnOf, places[i]));
            }
            for (int argument : value.arguments()) {
                if (lastUser[argument] == i && isComputed(argument) && !shared[argument]) {
                    lastUser[argument] = -1;
                    free.push(places[argument]);
                }
            }
        }
        Arrays.setAll(results, i -> columnOf.applyAsInt(results[i]));
        return new ColumnProgram(once, new ArrayList<>(spreads.values()), instructions);
    }

    private boolean isComputed(int number) {
        return !values.get(number).arguments().isEmpty();
    }

    private static ColumnProgram.Instruction instruction(Value value, IntUnaryOperator columnOf, int result) {
        int[] from = new int[value.arguments().size()];
        Arrays.setAll(from, i -> columnOf.applyAsInt(value.arguments().get(i)));
        if (value.op() != null) {
            return new ColumnProgram.Apply(
                    value.op(), from[0], from[Math.min(1, from.length - 1)], from[from.length - 1], result);
        }
        if (value.table() != null) {
            return new ColumnProgram.Lookup(value.table(), from[0], result);
        }
        if (value.kind() == Kind.CHANCE) {
            return new ColumnProgram.Chance(from[0], from[1], result);
        }
        double[] weights = new double[from.length];
        Arrays.setAll(weights, value.numbers()::get);
        return new ColumnProgram.WeightedSum(weights, from, result);
    }
}
