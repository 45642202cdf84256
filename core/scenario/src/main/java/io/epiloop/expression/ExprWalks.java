package io.epiloop.expression;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The walks behind the methods of {@link Expr}. Each visits a large shared part once. */
final class ExprWalks {
    /** A part of this size is walked in less time than it takes to remember it. */
    private static final int SMALL = 32;

    private ExprWalks() {}

    static boolean reads(Expr expr, IntPredicate slots) {
        return reads(expr, slots, expr.size() > SMALL ? Collections.newSetFromMap(new IdentityHashMap<>()) : null);
    }

    private static boolean reads(Expr expr, IntPredicate slots, @Nullable Set<Expr> visited) {
        if (expr instanceof Expr.Call call) {
            if (visited != null && call.size() > SMALL && !visited.add(call)) {
                return false;
            }
            for (int i = 0; i < call.arguments().size(); i++) {
                if (reads(call.arguments().get(i), slots, visited)) {
                    return true;
                }
            }
            return false;
        }
        if (expr instanceof Expr.Lookup lookup) {
            return slots.test(lookup.day().index());
        }
        return expr instanceof Expr.Slot slot && slots.test(slot.index());
    }

    /** The map holds the pairs of parts that have been found equal. */
    @SuppressWarnings("ReferenceEquality")
    static boolean areEqual(Expr.Call one, Expr.Call other, @Nullable Map<Expr, Expr> equal) {
        if (one == other || (equal != null && equal.get(one) == other)) {
            return true;
        }
        if (one.hash() != other.hash() || one.op() != other.op() || one.size() != other.size()) {
            return false;
        }
        Map<Expr, Expr> found = equal == null && one.size() > SMALL ? new IdentityHashMap<>() : equal;
        for (int i = 0; i < one.arguments().size(); i++) {
            Expr left = one.arguments().get(i);
            Expr right = other.arguments().get(i);
            if (!((left instanceof Expr.Call a && right instanceof Expr.Call b)
                    ? areEqual(a, b, found)
                    : left.equals(right))) {
                return false;
            }
        }
        if (found != null && one.size() > SMALL) {
            found.put(one, other);
        }
        return true;
    }
}
