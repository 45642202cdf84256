package io.epiloop.engine.internal.compartment;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * Makes comparisons, roundings and remainders come out as on paper when a fixed step starts right on their edge. With
 * hourly steps, t is only nearly 11/24, so {@code t < 11/24} could be true there. Two sides that cross within the rounding of
 * the day count as equal.
 */
final class StepTies {
    /** Days are rounded to nine decimals. */
    private static final double ROUNDING_DAYS = 1e-9;

    /** For each shift of the time, the parts that have been rewritten. */
    private final Map<Double, IdentityHashMap<Expr, Expr>> done = new HashMap<>();

    Expr resolve(Expr expr) {
        return expr.readsTime() ? shifted(expr, 0) : expr;
    }

    /** With its smooth parts read a little earlier or later. Its jumps are resolved, whatever the shift. */
    private Expr shifted(Expr expr, double days) {
        if (expr.equals(Expr.time())) {
            return days == 0 ? expr : Expr.call(Op.ADD, expr, new Expr.Constant(days));
        }
        if (!(expr instanceof Expr.Call call) || !expr.readsTime()) {
            return expr;
        }
        IdentityHashMap<Expr, Expr> known = done.computeIfAbsent(days, key -> new IdentityHashMap<>());
        Expr result = known.get(expr);
        if (result == null) {
            result = switch (call.op()) {
                case LESS, GREATER -> around(call, call.op(), Op.MIN);
                case LESS_OR_EQUAL, GREATER_OR_EQUAL, FLOOR, ROUND -> around(call, call.op(), Op.MAX);
                case MOD -> remainder(call, days);
                case EQUAL -> areEqual(call);
                case NOT_EQUAL -> Expr.call(Op.NOT, areEqual(call));
                default -> at(call, call.op(), days);
            };
            known.put(expr, result);
        }
        return result;
    }

    /** a − b · floor(a / b), with the floor resolved. Unshifted, it must not fall just beyond 0 at a wrap. */
    private Expr remainder(Expr.Call call, double days) {
        Expr a = call.arguments().get(0);
        Expr b = call.arguments().get(1);
        Expr wraps = shifted(Expr.call(Op.FLOOR, Expr.call(Op.DIVIDE, a, b)), 0);
        Expr divisor = shifted(b, days);
        Expr left = Expr.call(Op.SUBTRACT, shifted(a, days), Expr.call(Op.MULTIPLY, divisor, wraps));
        Expr isBeyond = Expr.call(Op.LESS, Expr.call(Op.MULTIPLY, left, divisor), Expr.zero());
        return days == 0 ? Expr.call(Op.IF, isBeyond, Expr.zero(), left) : left;
    }

    private Expr areEqual(Expr.Call call) {
        return Expr.call(Op.AND, around(call, Op.LESS_OR_EQUAL, Op.MAX), around(call, Op.GREATER_OR_EQUAL, Op.MAX));
    }

    /** The least or greatest value of an operation on the call's arguments, just before, at and just after the time. */
    private Expr around(Expr.Call call, Op op, Op extreme) {
        return DoubleStream.of(-ROUNDING_DAYS, 0, ROUNDING_DAYS)
                .mapToObj(days -> at(call, op, days))
                .reduce((one, other) -> Expr.call(extreme, one, other))
                .orElseThrow();
    }

    private Expr at(Expr.Call call, Op op, double days) {
        return Expr.call(
                op, call.arguments().stream().map(each -> shifted(each, days)).toArray(Expr[]::new));
    }
}
