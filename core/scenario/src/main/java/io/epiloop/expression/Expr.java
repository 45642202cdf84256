package io.epiloop.expression;

import java.util.List;
import java.util.function.IntPredicate;

/** An expression with its names resolved: parameters have become constants, and what changes is read from slots. */
public sealed interface Expr {
    /** The slot that holds the time {@code t}. */
    int TIME = 0;

    record Constant(double value) implements Expr {}

    /** An entry of the array of values that an expression is evaluated on. */
    record Slot(int index) implements Expr {}

    /** Made by {@link Expr#call}, which works out the size and depth. */
    record Call(Op op, List<Expr> arguments, int size, int depth) implements Expr {}

    /** A time table read at the day in a slot. */
    record Lookup(TimeTable table, Slot day) implements Expr {}

    /** The number of nodes, where a shared part counts each time that it is used. */
    default int size() {
        return 1;
    }

    default int depth() {
        return 1;
    }

    /** Whether any slot that the expression reads passes the test. */
    default boolean reads(IntPredicate slots) {
        if (this instanceof Call call) {
            return call.arguments().stream().anyMatch(argument -> argument.reads(slots));
        }
        if (this instanceof Lookup lookup) {
            return lookup.day().reads(slots);
        }
        return this instanceof Slot slot && slots.test(slot.index());
    }

    default boolean readsTime() {
        return reads(slot -> slot == TIME);
    }

    static Expr zero() {
        return new Constant(0);
    }

    static Expr one() {
        return new Constant(1);
    }

    static Slot time() {
        return new Slot(TIME);
    }

    /** Builds a call of an operation, or folds it into a constant if all its arguments are constants. */
    static Expr call(Op op, Expr... arguments) {
        double[] constants = new double[3];
        boolean constant = true;
        long size = 1;
        int depth = 0;
        for (int i = 0; i < arguments.length; i++) {
            if (arguments[i] instanceof Constant known) {
                constants[i] = known.value();
            } else {
                constant = false;
            }
            size += arguments[i].size();
            depth = Math.max(depth, arguments[i].depth());
        }
        if (constant) {
            return new Constant(op.apply(constants[0], constants[1], constants[2]));
        }
        if (op == Op.IF && arguments[0] instanceof Constant condition) {
            return condition.value() != 0 ? arguments[1] : arguments[2];
        }
        if (op == Op.POWER && arguments[1] instanceof Constant power && power.value() == 2) {
            return call(Op.MULTIPLY, arguments[0], arguments[0]);
        }
        return new Call(op, List.of(arguments), (int) Math.min(size, Integer.MAX_VALUE), depth + 1);
    }

    static Expr sum(List<? extends Expr> terms) {
        return terms.stream()
                .map(Expr.class::cast)
                .reduce((a, b) -> call(Op.ADD, a, b))
                .orElse(zero());
    }

    static Expr product(List<? extends Expr> factors) {
        return factors.stream()
                .map(Expr.class::cast)
                .reduce((a, b) -> call(Op.MULTIPLY, a, b))
                .orElse(one());
    }
}
