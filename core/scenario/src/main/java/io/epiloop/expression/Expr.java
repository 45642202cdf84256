package io.epiloop.expression;

import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** An expression with its names resolved: parameters have become constants, and what changes is read from slots. */
public sealed interface Expr {
    /** The slot that holds the time {@code t}. */
    int TIME = 0;

    // Constants and slots are compared by the million, mostly before the JIT has run, and a record's own methods are
    // slow then.
    record Constant(double value) implements Expr {
        @Override
        public int hashCode() {
            return Double.hashCode(value);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Constant constant && Double.compare(value, constant.value) == 0;
        }
    }

    /** An entry of the array of values that an expression is evaluated on. */
    record Slot(int index) implements Expr {
        @Override
        public int hashCode() {
            return index;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Slot slot && index == slot.index;
        }
    }

    /**
     * Made by {@link Expr#call}, which works out the size and depth. A call keeps its hash and whether it reads the time,
     * because its arguments may be sums that thousands of other calls share.
     */
    record Call(Op op, List<Expr> arguments, int size, int depth, boolean readsTime, int hash) implements Expr {
        public Call(Op op, List<Expr> arguments, int size, int depth) {
            this(op, arguments, size, depth, anyReadsTime(arguments), hashOf(op, arguments));
        }

        private static boolean anyReadsTime(List<Expr> arguments) {
            for (int i = 0; i < arguments.size(); i++) {
                if (arguments.get(i).readsTime()) {
                    return true;
                }
            }
            return false;
        }

        private static int hashOf(Op op, List<Expr> arguments) {
            int hash = op.ordinal() + 1;
            for (int i = 0; i < arguments.size(); i++) {
                hash = (Integer.rotateLeft(hash, 13) + arguments.get(i).hashCode()) * 0x9E3779B9;
            }
            return hash;
        }

        @Override
        public int hashCode() {
            return hash;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Call call && ExprWalks.areEqual(this, call, null);
        }
    }

    /** A time table read at the day in a slot. */
    record Lookup(TimeTable table, Slot day) implements Expr {}

    /** The number of nodes, where a shared part counts each time that it is used. */
    default int size() {
        return 1;
    }

    default int depth() {
        return 1;
    }

    /** Whether any slot that the expression reads passes the test. For many expressions, use {@code SlotDependence}. */
    default boolean reads(IntPredicate slots) {
        return ExprWalks.reads(this, slots);
    }

    default boolean readsTime() {
        return (this instanceof Lookup lookup ? lookup.day() : this) instanceof Slot slot && slot.index() == TIME;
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
