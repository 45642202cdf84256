package io.epiloop.expression.internal;

import io.epiloop.expression.Expr;
import java.util.IdentityHashMap;

/**
 * Puts numbers in the place of free parameters, and folds the constants that result. That gives the same expression as
 * if the numbers had stood there from the start. A shared part is rewritten once.
 */
public final class Substitution {
    /** Slot −1 marks an expression that could not be read. */
    private static final int FIRST_PLACEHOLDER = -2;

    private final double[] values;
    private final IdentityHashMap<Expr, Expr> done = new IdentityHashMap<>();

    /** The values go by the numbers of their placeholders. */
    public Substitution(double[] values) {
        this.values = values.clone();
    }

    public static Expr placeholder(int number) {
        return new Expr.Slot(FIRST_PLACEHOLDER - number);
    }

    /** An expression without a placeholder is returned as it is. */
    public Expr apply(Expr expr) {
        if (expr instanceof Expr.Slot slot && slot.index() <= FIRST_PLACEHOLDER) {
            return new Expr.Constant(values[FIRST_PLACEHOLDER - slot.index()]);
        }
        if (!(expr instanceof Expr.Call call)) {
            return expr;
        }
        Expr result = done.get(expr);
        if (result == null) {
            Expr[] arguments = new Expr[call.arguments().size()];
            boolean changes = false;
            for (int i = 0; i < arguments.length; i++) {
                arguments[i] = apply(call.arguments().get(i));
                changes |= changes(call.arguments().get(i));
            }
            result = changes ? Expr.call(call.op(), arguments) : expr;
            done.put(expr, result);
        }
        return result;
    }

    /** Whether the expression holds a placeholder. */
    @SuppressWarnings("ReferenceEquality")
    public boolean changes(Expr expr) {
        return apply(expr) != expr;
    }
}
