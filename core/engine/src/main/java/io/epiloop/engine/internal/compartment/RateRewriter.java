package io.epiloop.engine.internal.compartment;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.internal.SlotDependence;
import io.epiloop.scenario.Simulation;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Rewrites rates so that little is left to do per event. What changes only with a lever or at a known day moves into
 * a slot of its own, a <em>coefficient</em>.
 *
 * <p>A step table, or {@code t} compared with a constant, is read at the <em>phase</em>: a time in the middle of the
 * stretch between two jumps. That makes such rates constant between stops, whichever end a comparison includes.
 */
final class RateRewriter {
    private static final Set<Op> COMPARISONS = EnumSet.of(Op.LESS, Op.LESS_OR_EQUAL, Op.GREATER, Op.GREATER_OR_EQUAL);

    private final Expr.Slot phase;
    private final SlotDependence fastSlots;
    private final Map<Expr, Expr.Slot> coefficients = new LinkedHashMap<>();
    private final Set<Double> jumpDays = new TreeSet<>();

    // What each call has become, so that a part which rates share is rewritten once and stays shared.
    private final IdentityHashMap<Expr, Expr> phased = new IdentityHashMap<>();
    private final IdentityHashMap<Expr, Expr> hoisted = new IdentityHashMap<>();

    /** The coefficients take the slots after the phase. */
    RateRewriter(int firstStateSlot, int phaseSlot) {
        this.fastSlots = new SlotDependence(slot -> slot == Expr.TIME || (slot >= firstStateSlot && slot < phaseSlot));
        this.phase = new Expr.Slot(phaseSlot);
    }

    /** Only the outermost product is regrouped, because rounding inside could tip a comparison or a floor. */
    Expr rewrite(Expr rate) {
        List<Expr> factors = new ArrayList<>();
        flatten(withPhase(rate), factors);
        List<Expr> slow = factors.stream().filter(this::isSlow).toList();
        Stream<Expr> fast = factors.stream().filter(factor -> !isSlow(factor));
        return Expr.product(Stream.concat(slow.isEmpty() ? Stream.empty() : Stream.of(Expr.product(slow)), fast)
                .map(this::hoist)
                .toList());
    }

    List<Expr> coefficients() {
        return List.copyOf(coefficients.keySet());
    }

    double[] jumpDays() {
        return jumpDays.stream().mapToDouble(day -> day).toArray();
    }

    private Expr withPhase(Expr expr) {
        if (expr instanceof Expr.Lookup lookup && !lookup.table().isLinear()) {
            lookup.table().days().forEach(jumpDays::add);
            return new Expr.Lookup(lookup.table(), phase);
        }
        if (!(expr instanceof Expr.Call call) || !call.readsTime()) {
            return expr;
        }
        int time = COMPARISONS.contains(call.op()) ? call.arguments().indexOf(Expr.time()) : -1;
        if (time >= 0
                && call.arguments().get(1 - time) instanceof Expr.Constant constant
                && Double.isFinite(constant.value())) {
            jumpDays.add(Simulation.snap(constant.value()));
            return time == 0 ? Expr.call(call.op(), phase, constant) : Expr.call(call.op(), constant, phase);
        }
        return map(call, this::withPhase, phased);
    }

    private static void flatten(Expr expr, List<Expr> factors) {
        if (expr instanceof Expr.Call call && call.op() == Op.MULTIPLY) {
            call.arguments().forEach(argument -> flatten(argument, factors));
        } else if (expr instanceof Expr.Call call
                && call.op() == Op.DIVIDE
                && call.arguments().get(1) instanceof Expr.Constant divisor
                && Double.isFinite(1 / divisor.value())) {
            flatten(call.arguments().get(0), factors);
            factors.add(new Expr.Constant(1 / divisor.value()));
        } else {
            factors.add(expr);
        }
    }

    private Expr hoist(Expr expr) {
        if (expr instanceof Expr.Constant || expr instanceof Expr.Slot) {
            return expr;
        }
        if (isSlow(expr)) {
            Expr.Slot next = new Expr.Slot(phase.index() + 1 + coefficients.size());
            return coefficients.computeIfAbsent(expr, key -> next);
        }
        return expr instanceof Expr.Call call ? map(call, this::hoist, hoisted) : expr;
    }

    private boolean isSlow(Expr expr) {
        return !fastSlots.isIn(expr);
    }

    @SuppressWarnings("ReferenceEquality")
    private static Expr map(Expr.Call call, UnaryOperator<Expr> change, IdentityHashMap<Expr, Expr> done) {
        Expr result = done.get(call);
        if (result == null) {
            Expr[] arguments = new Expr[call.arguments().size()];
            boolean changes = false;
            for (int i = 0; i < arguments.length; i++) {
                arguments[i] = change.apply(call.arguments().get(i));
                changes |= arguments[i] != call.arguments().get(i);
            }
            result = changes ? Expr.call(call.op(), arguments) : call;
            done.put(call, result);
        }
        return result;
    }
}
