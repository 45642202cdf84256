package io.epiloop.engine.internal.compartment.vector;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.DirectStepper;
import io.epiloop.engine.internal.compartment.RateEnvelope;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.internal.SlotRewriter;
import io.epiloop.scenario.CompartmentModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model as the lanes see it: the weights among which an event is chosen, as formulas of a lane's columns. The columns are a
 * replicate's slots, then each conditional event's last truth, and last a time at which to read the conditions.
 *
 * <p>The first weights belong to the transitions. Any others are the widths of a {@link RateEnvelope}, and a candidate that falls on
 * one of those is in doubt.
 */
public final class LaneModel {
    public final CompiledModel model;

    private final List<Expr> weights;
    private final int[] transitions;
    private final boolean[] guarded;
    private final Evaluator criticalDays;
    /** The levers and coefficients that the unguarded weights take to be 0 or more. */
    private final int[] trusted;

    /** The model must {@linkplain CompiledModel#fitsLanes fit the lanes}. */
    public LaneModel(CompiledModel model) {
        RateEnvelope envelope = model.rates.envelope();
        this.model = model;
        this.weights = weightsOf(model);
        this.transitions = IntStream.range(0, weights.size())
                .map(i -> envelope == null ? i : envelope.transitionOf(i))
                .toArray();
        this.guarded = new boolean[weights.size()];
        List<Expr> unguarded = new ArrayList<>();
        for (int i = 0; i < guarded.length; i++) {
            guarded[i] = !needsNoGuard(weights.get(i), sources(i));
            if (!guarded[i]) {
                unguarded.add(weights.get(i));
            }
        }
        this.trusted = Arrays.stream(SlotRewriter.slotsOf(unguarded))
                .filter(slot -> Arrays.binarySearch(model.stateSlots, slot) < 0)
                .toArray();
        this.criticalDays = new Evaluator(Objects.requireNonNull(model.events.criticalDays()));
    }

    private static List<Expr> weightsOf(CompiledModel model) {
        RateEnvelope envelope = model.rates.envelope();
        return envelope == null ? model.rates.formulas() : envelope.weights();
    }

    public List<Expr> weights() {
        return weights;
    }

    public boolean hasDoubts() {
        return weights.size() > model.size();
    }

    public CompartmentModel.Term[] sources(int weight) {
        return model.rates.sources(transitions[weight]);
    }

    /**
     * Most weights need no check: they cannot be negative, and their sources are among their factors. Any other is made 0 where a
     * source lacks the people, and NaN where it is negative.
     */
    public boolean isGuarded(int weight) {
        return guarded[weight];
    }

    public int columns() {
        return model.rates.slotCount() + model.events.conditions().size() + 1;
    }

    /** A column's value for a replicate that enters a lane. */
    public static double column(CompartmentReplicate replicate, int column) {
        double[] slots = replicate.slots();
        int condition = column - slots.length;
        if (condition < 0) {
            return slots[column];
        }
        return condition == replicate.wasTrue.length ? replicate.clock : replicate.wasTrue[condition] ? 1 : 0;
    }

    /** NaN where the condition of an event has changed, and else 0. It is added to the total rate. Null without such events. */
    public @Nullable Expr alarm() {
        List<Expr> conditions = model.events.conditions();
        List<Expr> changed = IntStream.range(0, conditions.size())
                .mapToObj(i -> Expr.call(
                        Op.NOT_EQUAL,
                        SlotRewriter.replace(conditions.get(i), Expr.TIME, new Expr.Slot(columns() - 1)),
                        new Expr.Slot(model.rates.slotCount() + i)))
                .toList();
        return changed.isEmpty()
                ? null
                : Expr.call(Op.IF, Expr.sum(changed), new Expr.Constant(Double.NaN), Expr.zero());
    }

    /** Whether a replicate's own model can share these lanes. It may differ in its starting counts, tables and events' days and effects. */
    boolean isLike(CompiledModel own) {
        return own == model
                || (own.fitsLanes()
                        && own.rates.slotCount() == model.rates.slotCount()
                        && weightsOf(own).equals(weights)
                        && own.events.conditions().equals(model.events.conditions())
                        && Arrays.deepEquals(own.changed, model.changed)
                        && Arrays.deepEquals(own.deltas, model.deltas)
                        && IntStream.range(0, model.size())
                                .allMatch(j -> Arrays.equals(own.rates.sources(j), model.rates.sources(j))));
    }

    /**
     * The day from which the replicate's events need the plain path: the end of its envelope's window, the day of a delayed event, or
     * one on which time may change a condition. It is not after the replicate's clock if the replicate cannot enter a lane now.
     */
    double limit(CompartmentReplicate replicate) {
        double limit = ((DirectStepper) replicate.stepper()).steadyUntil(replicate);
        double[] slots = replicate.slots();
        for (int slot : trusted) {
            if (slots[slot] < 0) {
                return 0;
            }
        }
        if (criticalDays.size() > 0) {
            criticalDays.run(slots);
        }
        for (int i = 0; i < criticalDays.size(); i++) {
            limit = criticalDays.get(i) >= replicate.clock ? Math.min(limit, criticalDays.get(i)) : limit;
        }
        return Math.min(limit, replicate.model().events.nextDueDay(replicate));
    }

    private static boolean needsNoGuard(Expr rate, CompartmentModel.Term[] sources) {
        return hasNoMinus(rate)
                && Arrays.stream(sources)
                        .allMatch(source -> source.count() == 1 && hasFactor(rate, new Expr.Slot(source.slot())));
    }

    private static boolean hasNoMinus(Expr expr) {
        if (expr instanceof Expr.Call call) {
            return (call.op() == Op.ADD || call.op() == Op.MULTIPLY || call.op() == Op.DIVIDE)
                    && call.arguments().stream().allMatch(LaneModel::hasNoMinus);
        }
        // Dividing by −0 would give minus infinity, which the total then shows.
        return expr instanceof Expr.Slot || (expr instanceof Expr.Constant constant && constant.value() >= 0);
    }

    private static boolean hasFactor(Expr expr, Expr factor) {
        return expr.equals(factor)
                || (expr instanceof Expr.Call call
                        && call.op() == Op.MULTIPLY
                        && call.arguments().stream().anyMatch(argument -> hasFactor(argument, factor)));
    }
}
