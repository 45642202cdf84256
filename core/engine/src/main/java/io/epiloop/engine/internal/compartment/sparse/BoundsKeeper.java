package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.Numbers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Deals with what bounds leave open: a rate that may be negative or infinite, a condition that may have changed, and
 * the end of the window in time for which the bounds hold.
 *
 * <p>The slots of an open rate or condition are pinned, so that the next change in any of them brings it back here. If
 * it reads too much of the model for that, it goes on the watch list.
 */
final class BoundsKeeper {
    private static final int TOO_COSTLY_TO_PIN = 400;
    /** Relative to the day, so that a window always moves the clock. */
    private static final double SHORTEST_WINDOW = 1e-12;
    /** A window should hold about this many candidates for each rate or condition that its end renews. */
    private static final int CANDIDATES_PER_RENEWAL = 16;

    final BoundsPropagator propagator;
    final NodeValues values;

    private final CompiledModel model;
    private final RateGraph graph;
    private final Margins margins;
    private final ConditionSearch search;
    private final int[] timedRates;

    BoundsKeeper(CompiledModel model, RateGraph graph) {
        this.model = model;
        this.graph = graph;
        margins = new Margins(model, graph);
        values = new NodeValues(graph);
        propagator = new BoundsPropagator(graph, margins, values);
        search = new ConditionSearch(graph);
        timedRates = IntStream.range(graph.firstRate, graph.firstCondition)
                .filter(rate -> graph.readsTime[rate])
                .toArray();
    }

    void start(CompartmentReplicate replicate, RejectionState state) {
        state.watchList = new int[0];
        state.candidatesInWindow = 0;
        state.waste = 0;
        state.windowEnd = graph.readers[Expr.TIME].length > 0 ? windowEnd(replicate) : Double.POSITIVE_INFINITY;
        propagator.boundAll(state, replicate.slots(), replicate.clock, state.windowEnd);
    }

    /** A formula need not make sense beyond the day on which it is switched off. */
    private double windowEnd(CompartmentReplicate replicate) {
        double days = model.simulation.days();
        replicate.window = Math.max(Math.min(replicate.window, days), shortestWindow(replicate));
        return Math.min(replicate.clock + replicate.window, Math.min(replicate.nextChangeDay(), days));
    }

    private static double shortestWindow(CompartmentReplicate replicate) {
        return SHORTEST_WINDOW * Math.max(1, replicate.clock);
    }

    /** To be called when the clock has reached the window's end. */
    void renewWindow(CompartmentReplicate replicate, RejectionState state) {
        if (state.candidatesInWindow > CANDIDATES_PER_RENEWAL * (graph.downstream[Expr.TIME] + 4L)) {
            replicate.window /= 2;
        } else if (replicate.clock >= state.bounds[2 * Expr.TIME] + replicate.window) {
            replicate.window *= 2;
        }
        openWindow(replicate, state);
    }

    private void openWindow(CompartmentReplicate replicate, RejectionState state) {
        state.windowEnd = windowEnd(replicate);
        state.candidatesInWindow = 0;
        propagator.set(state, Expr.TIME, replicate.clock, state.windowEnd);
        propagator.propagate(state);
    }

    /** Returns false if the window is as short as can be. */
    private boolean halveWindow(CompartmentReplicate replicate, RejectionState state) {
        double left = state.bounds[2 * Expr.TIME + 1] - replicate.clock;
        if (left <= 2 * shortestWindow(replicate)) {
            return false;
        }
        replicate.window = left / 2;
        openWindow(replicate, state);
        return true;
    }

    /** Narrows a rate's bounds once the rejections have cost as much as that will. Returns whether it did. */
    boolean tightenIfDue(CompartmentReplicate replicate, RejectionState state, int rate) {
        if (++state.waste < margins.costToPin[rate]) {
            return false;
        }
        state.waste -= margins.costToPin[rate];
        if (graph.readsTime[rate]) {
            halveWindow(replicate, state);
        }
        propagator.pin(state, rate, replicate.slots());
        return true;
    }

    /** A rate's value at the replicate's clock. Fails if it is negative or not finite. */
    double rate(CompartmentReplicate replicate, int rate) {
        return rateOn(replicate.clock, replicate, rate);
    }

    private double rateOn(double day, CompartmentReplicate replicate, int rate) {
        double value = values.evaluate(rate, replicate.slots(), day);
        if (!(value >= 0 && value < Double.POSITIVE_INFINITY)) {
            throw model.rates.failure(replicate, day, rate - graph.firstRate, Numbers.text(value));
        }
        return value;
    }

    /** A rate that the time has turned negative brings no candidate, so it would otherwise go unnoticed. */
    void checkTimedRates(CompartmentReplicate replicate, RejectionState state, double day) {
        for (int rate : timedRates) {
            if (state.bounds[2 * rate] < 0) {
                rateOn(day, replicate, rate);
            }
        }
    }

    /** For when counts may have changed within their intervals. It changes nothing. */
    void checkWatchedRates(CompartmentReplicate replicate, RejectionState state) {
        for (int node : state.watchList) {
            if (node < graph.firstCondition) {
                rate(replicate, node);
            }
        }
    }

    /** To be called when slots have changed, and never at a mere stop, because it prunes the watch list. */
    void update(RejectionState state) {
        propagator.propagate(state);
        int[] watched = state.watchList;
        for (int node : watched) {
            (node < graph.firstCondition ? propagator.doubtfulRates : propagator.renewedConditions).add(node);
            if (isSettled(state, node)) {
                state.watchList = Arrays.stream(state.watchList)
                        .filter(each -> each != node)
                        .toArray();
            }
        }
    }

    boolean hasOpenQuestions() {
        return !propagator.renewedConditions.isEmpty() || !propagator.doubtfulRates.isEmpty();
    }

    /** Adds the conditions that are not as the replicate last saw them to the set. */
    void findChangedConditions(CompartmentReplicate replicate, RejectionState state, BitSet changed) {
        NodeQueue queue = propagator.renewedConditions;
        for (int node = queue.poll(); node != NodeQueue.NONE; node = queue.poll()) {
            int condition = node - graph.firstCondition;
            if (propagator.isActive[node] && (truth(replicate, state, node) != 0) != replicate.wasTrue[condition]) {
                changed.set(condition);
            }
        }
    }

    private double truth(CompartmentReplicate replicate, RejectionState state, int node) {
        double[] bounds = state.bounds;
        if (!NodeArithmetic.isPoint(bounds, node)) {
            keepAnEyeOn(replicate, state, node);
        }
        if (NodeArithmetic.isPoint(bounds, node)) {
            return bounds[2 * node];
        }
        double truth = values.evaluate(node, replicate.slots(), replicate.clock);
        if (graph.readsTime[node]) {
            double change = search.firstChange(bounds, node, truth, replicate.clock, state.windowEnd);
            // What intervals cannot settle is looked at no less often than daily.
            state.windowEnd = Math.min(
                    state.windowEnd, search.gaveUp() ? Math.min(change, Math.floor(replicate.clock) + 1) : change);
        }
        return truth;
    }

    /** Gives each doubtful rate a finite upper bound, or fails. Events come first, since they may put a rate right. */
    void checkDoubtfulRates(CompartmentReplicate replicate, RejectionState state) {
        double[] bounds = state.bounds;
        NodeQueue queue = propagator.doubtfulRates;
        for (int rate = queue.poll(); rate != NodeQueue.NONE; rate = queue.poll()) {
            if (BoundsPropagator.isSound(bounds, rate)) {
                continue;
            }
            rate(replicate, rate);
            if (bounds[2 * rate + 1] <= BoundsPropagator.LARGEST_RATE) {
                keepAnEyeOn(replicate, state, rate);
            } else {
                makeFinite(replicate, state, rate);
            }
            double high = bounds[2 * rate + 1];
            state.ceilings.set(rate - graph.firstRate, high > 0 ? high : 0);
        }
    }

    private void makeFinite(CompartmentReplicate replicate, RejectionState state, int rate) {
        propagator.pin(state, rate, replicate.slots());
        while (!(state.bounds[2 * rate + 1] <= BoundsPropagator.LARGEST_RATE)) {
            if (!graph.readsTime[rate] || !halveWindow(replicate, state)) {
                rateOn(Math.min(state.windowEnd, model.simulation.days()), replicate, rate);
                throw model.rates.failure(replicate, replicate.clock, rate - graph.firstRate, "unbounded");
            }
            propagator.pin(state, rate, replicate.slots());
        }
    }

    /** A costly rate that reads the time is left to its candidates and to {@link #checkTimedRates}. */
    private void keepAnEyeOn(CompartmentReplicate replicate, RejectionState state, int node) {
        boolean needsSearch = graph.readsTime[node] && node >= graph.firstCondition;
        if (needsSearch || margins.costToPin[node] < TOO_COSTLY_TO_PIN) {
            propagator.pin(state, node, replicate.slots());
        } else if (!graph.readsTime[node] && Arrays.binarySearch(state.watchList, node) < 0) {
            propagator.pinLocally(state, node, replicate.slots());
            if (!isSettled(state, node)) {
                state.watchList = IntStream.concat(Arrays.stream(state.watchList), IntStream.of(node))
                        .sorted()
                        .toArray();
            }
        }
    }

    private boolean isSettled(RejectionState state, int node) {
        return node < graph.firstCondition
                ? BoundsPropagator.isSound(state.bounds, node)
                : NodeArithmetic.isPoint(state.bounds, node);
    }
}
