package io.epiloop.engine.internal.compartment;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.internal.SlotDependence;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * Writes the bounds of a {@link RateEnvelope}, by interval arithmetic on formulas. The results of squeezed thinning depend on
 * these formulas, and on which rates have none.
 */
final class RateBracketer {
    /** A value from {@code lower} to {@code lower + width}. */
    record Bracket(Expr lower, Expr width) {
        static Bracket point(Expr value) {
            return new Bracket(value, Expr.zero());
        }

        static Bracket between(Expr lower, Expr upper) {
            return new Bracket(lower, Expr.call(Op.SUBTRACT, upper, lower));
        }

        boolean isPoint() {
            return width.equals(Expr.zero());
        }

        Expr upper() {
            return plus(lower, width);
        }
    }

    private static final Expr UNKNOWN = new Expr.Constant(Double.NaN);

    private final SlotDependence counts;
    private final int firstSlot;
    private final Map<Expr, Bracket> parts = new LinkedHashMap<>();
    private final IdentityHashMap<Expr, Bracket> done = new IdentityHashMap<>();
    private final Set<Integer> trusted = new TreeSet<>();
    private boolean hasFailed;

    RateBracketer(IntPredicate isCount, int firstSlot) {
        this.counts = new SlotDependence(isCount);
        this.firstSlot = firstSlot;
    }

    /** What changes with time alone. The i-th has its least value in slot {@code firstSlot + 2i}, and its width in the next. */
    List<Expr> parts() {
        return List.copyOf(parts.keySet());
    }

    /** The bounds hold only while these slots are 0 or more. */
    int[] trusted() {
        return trusted.stream().mapToInt(slot -> slot).toArray();
    }

    boolean hasFailed() {
        return hasFailed;
    }

    Bracket bracket(Expr expr) {
        if (!expr.readsTime()) {
            return Bracket.point(expr);
        }
        if (!(expr instanceof Expr.Call call) || !counts.isIn(call)) {
            int slot = firstSlot + 2 * parts.size();
            return parts.computeIfAbsent(expr, part -> new Bracket(new Expr.Slot(slot), new Expr.Slot(slot + 1)));
        }
        Bracket known = done.get(call);
        if (known == null) {
            known = mixed(call);
            done.put(call, known);
        }
        return known;
    }

    /** For a call that reads both the time and the counts. */
    private Bracket mixed(Expr.Call call) {
        Expr a = call.arguments().get(0);
        Expr b = call.arguments().get(call.arguments().size() > 1 ? 1 : 0);
        return switch (call.op()) {
            case ADD -> sum(bracket(a), bracket(b));
            case SUBTRACT -> sum(bracket(a), negated(bracket(b)));
            case NEGATE -> negated(bracket(a));
            case MULTIPLY -> product(call);
            case DIVIDE -> quotient(a, b);
            case IF -> choice(a, b, call.arguments().get(2));
            case SQRT, EXP, LOG, TANH, FLOOR, ROUND, MIN, MAX -> rising(call);
            case LESS, LESS_OR_EQUAL -> comparison(call.op(), bracket(a), bracket(b));
            case GREATER -> comparison(Op.LESS, bracket(b), bracket(a));
            case GREATER_OR_EQUAL -> comparison(Op.LESS_OR_EQUAL, bracket(b), bracket(a));
            case AND, OR -> givesTruth(a) && givesTruth(b) ? rising(call) : failure();
            case POWER ->
                b instanceof Expr.Constant power && power.value() > 0
                        ? provided(Expr.call(Op.GREATER_OR_EQUAL, bracket(a).lower(), Expr.zero()), rising(call))
                        : failure();
            default -> failure();
        };
    }

    private Bracket failure() {
        hasFailed = true;
        return Bracket.point(UNKNOWN);
    }

    private static Bracket sum(Bracket a, Bracket b) {
        return new Bracket(plus(a.lower(), b.lower()), plus(a.width(), b.width()));
    }

    private static Bracket negated(Bracket a) {
        return new Bracket(Expr.call(Op.NEGATE, a.upper()), a.width());
    }

    private static Bracket comparison(Op less, Bracket a, Bracket b) {
        return Bracket.between(Expr.call(less, a.upper(), b.lower()), Expr.call(less, a.lower(), b.upper()));
    }

    private static Bracket provided(Expr condition, Bracket a) {
        return new Bracket(Expr.call(Op.IF, condition, a.lower(), UNKNOWN), a.width());
    }

    /** For a function that does not fall as any argument rises. */
    private Bracket rising(Expr.Call call) {
        List<Bracket> arguments = call.arguments().stream().map(this::bracket).toList();
        return Bracket.between(
                Expr.call(call.op(), arguments.stream().map(Bracket::lower).toArray(Expr[]::new)),
                Expr.call(call.op(), arguments.stream().map(Bracket::upper).toArray(Expr[]::new)));
    }

    /** All the factors without a count make one part. */
    private Bracket product(Expr.Call call) {
        List<Expr> factors = new ArrayList<>();
        flatten(call, factors);
        List<Expr> slow =
                factors.stream().filter(factor -> !counts.isIn(factor)).toList();
        Bracket result = slow.isEmpty() ? null : bracket(Expr.product(slow));
        for (Expr factor : factors) {
            if (counts.isIn(factor)) {
                result = result == null ? bracket(factor) : times(result, bracket(factor));
            }
        }
        return Objects.requireNonNull(result);
    }

    private void flatten(Expr expr, List<Expr> factors) {
        if (expr instanceof Expr.Call call && call.op() == Op.MULTIPLY) {
            call.arguments().forEach(argument -> flatten(argument, factors));
        } else {
            factors.add(expr);
        }
    }

    private Bracket times(Bracket a, Bracket b) {
        if (a.isPoint() || b.isPoint()) {
            return b.isPoint() ? scaled(Op.MULTIPLY, a, b.lower()) : scaled(Op.MULTIPLY, b, a.lower());
        }
        List<Expr> corners = Stream.of(a.lower(), a.upper())
                .flatMap(x -> Stream.of(b.lower(), b.upper()).map(y -> Expr.call(Op.MULTIPLY, x, y)))
                .toList();
        return Bracket.between(extreme(Op.MIN, corners), extreme(Op.MAX, corners));
    }

    private static Expr extreme(Op op, List<Expr> values) {
        return values.stream().reduce((x, y) -> Expr.call(op, x, y)).orElseThrow();
    }

    /** Multiplied or divided by something that does not change with time. */
    private Bracket scaled(Op op, Bracket a, Expr by) {
        Expr lower = Expr.call(op, a.lower(), by);
        if (a.isPoint()) {
            return Bracket.point(lower);
        }
        Set<Integer> slots = new TreeSet<>();
        if (isNotNegative(by, slots)) {
            trusted.addAll(slots);
            return new Bracket(lower, Expr.call(op, a.width(), by));
        }
        return new Bracket(
                Expr.call(Op.MIN, lower, Expr.call(op, a.upper(), by)),
                Expr.call(op, a.width(), Expr.call(Op.ABS, by)));
    }

    private Bracket quotient(Expr dividend, Expr divisor) {
        if (!divisor.readsTime()) {
            return scaled(Op.DIVIDE, bracket(dividend), divisor);
        }
        if (!counts.isIn(divisor)) {
            return bracket(Expr.call(Op.MULTIPLY, dividend, Expr.call(Op.DIVIDE, Expr.one(), divisor)));
        }
        Bracket below = bracket(divisor);
        Bracket reciprocal = Bracket.between(
                Expr.call(Op.DIVIDE, Expr.one(), below.upper()), Expr.call(Op.DIVIDE, Expr.one(), below.lower()));
        return provided(Expr.call(Op.GREATER, below.lower(), Expr.zero()), times(bracket(dividend), reciprocal));
    }

    /** Where the window leaves the condition open, the bounds cover both branches. */
    private Bracket choice(Expr condition, Expr then, Expr otherwise) {
        Bracket truth = bracket(givesTruth(condition) ? condition : Expr.call(Op.NOT_EQUAL, condition, Expr.zero()));
        Bracket a = bracket(then);
        Bracket b = bracket(otherwise);
        Bracket either =
                Bracket.between(Expr.call(Op.MIN, a.lower(), b.lower()), Expr.call(Op.MAX, a.upper(), b.upper()));
        return new Bracket(
                Expr.call(Op.IF, truth.width(), either.lower(), Expr.call(Op.IF, truth.lower(), a.lower(), b.lower())),
                Expr.call(Op.IF, truth.width(), either.width(), Expr.call(Op.IF, truth.lower(), a.width(), b.width())));
    }

    private static boolean givesTruth(Expr expr) {
        return expr instanceof Expr.Call call && call.op().givesTruth();
    }

    /** Whether it is 0 or more while the slots that are added to the set are. */
    private static boolean isNotNegative(Expr expr, Set<Integer> slots) {
        if (expr instanceof Expr.Slot slot) {
            slots.add(slot.index());
            return true;
        }
        if (!(expr instanceof Expr.Call call)) {
            return expr instanceof Expr.Constant constant && constant.value() >= 0;
        }
        return switch (call.op()) {
            case ADD, MULTIPLY, DIVIDE, MIN, MAX ->
                call.arguments().stream().allMatch(argument -> isNotNegative(argument, slots));
            case ABS, EXP, SQRT -> true;
            default -> call.op().givesTruth();
        };
    }

    private static Expr plus(Expr a, Expr b) {
        return a.equals(Expr.zero()) ? b : b.equals(Expr.zero()) ? a : Expr.call(Op.ADD, a, b);
    }
}
