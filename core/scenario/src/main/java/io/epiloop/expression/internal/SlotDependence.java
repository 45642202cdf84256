package io.epiloop.expression.internal;

import io.epiloop.expression.Expr;
import java.util.IdentityHashMap;
import java.util.function.IntPredicate;

/**
 * Answers {@link Expr#reads} for many expressions and one test of slots. It remembers the answer for each large part, so
 * a sum that thousands of rates share is visited once. It belongs to one thread.
 */
public final class SlotDependence {
    /** A part of this size is walked in less time than it takes to remember it. */
    private static final int SMALL = 16;

    private final IntPredicate slots;
    private final IdentityHashMap<Expr, Boolean> known = new IdentityHashMap<>();

    public SlotDependence(IntPredicate slots) {
        this.slots = slots;
    }

    /** Whether any slot that the expression reads passes the test. */
    public boolean isIn(Expr expr) {
        if (!(expr instanceof Expr.Call call)) {
            return expr.reads(slots);
        }
        Boolean earlier = call.size() > SMALL ? known.get(call) : null;
        if (earlier != null) {
            return earlier;
        }
        boolean found = false;
        for (int i = 0; i < call.arguments().size() && !found; i++) {
            found = isIn(call.arguments().get(i));
        }
        if (call.size() > SMALL) {
            known.put(call, found);
        }
        return found;
    }
}
