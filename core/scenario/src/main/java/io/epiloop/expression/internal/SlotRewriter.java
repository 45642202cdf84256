package io.epiloop.expression.internal;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Program;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Puts expressions in place of slots. A part that is shared stays shared. */
public final class SlotRewriter {
    private final Function<Expr.Slot, Expr> replacement;
    private final IdentityHashMap<Expr, Expr> done = new IdentityHashMap<>();

    /** A slot at which a table is read may only be replaced by another slot. */
    public SlotRewriter(Function<Expr.Slot, Expr> replacement) {
        this.replacement = replacement;
    }

    public static Expr replace(Expr expr, int slot, Expr value) {
        return new SlotRewriter(each -> each.index() == slot ? value : each).apply(expr);
    }

    /** The slots that any of the expressions reads, apart from negative ones. */
    public static int[] slotsOf(List<? extends Expr> expressions) {
        return Stream.of(new Program(expressions).inputs())
                .mapToInt(Program.Input::slot)
                .filter(slot -> slot >= 0)
                .sorted()
                .toArray();
    }

    public Expr apply(Expr expr) {
        if (expr instanceof Expr.Slot slot) {
            return replacement.apply(slot);
        }
        if (expr instanceof Expr.Lookup lookup) {
            return new Expr.Lookup(lookup.table(), (Expr.Slot) replacement.apply(lookup.day()));
        }
        if (!(expr instanceof Expr.Call call)) {
            return expr;
        }
        Expr result = done.get(expr);
        if (result == null) {
            Expr[] arguments = new Expr[call.arguments().size()];
            for (int i = 0; i < arguments.length; i++) {
                arguments[i] = apply(call.arguments().get(i));
            }
            result = Expr.call(call.op(), arguments);
            done.put(expr, result);
        }
        return result;
    }
}
