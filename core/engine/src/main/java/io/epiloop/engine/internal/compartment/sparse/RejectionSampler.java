package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import java.util.BitSet;
import java.util.List;

/**
 * The rejection-based stochastic simulation algorithm, RSSA (Thanh, Priami and Zunino, "Efficient rejection-based
 * simulation of biochemical reactions with stochastic noise and delays", 2014).
 *
 * <p>Each count lies in an interval, and each rate between bounds that hold over those intervals and a window in time.
 * Candidates come at the sum of the upper bounds. One is a uniform point under its transition's upper bound, and fires
 * if the point is under the rate. That is thinning, and so exact. The rate is evaluated only if the point is above the
 * lower bound, and bounds are renewed only when a count leaves its interval.
 */
final class RejectionSampler {
    /** Why {@link #run} has returned. */
    enum Halt {
        REACHED_DAY,
        OUT_OF_CANDIDATES,
        /** The supervisor has ended it at the replicate's clock. Its state is of no further use. */
        INTERRUPTED
    }

    private final CompiledModel model;
    private final RateGraph graph;
    private final Supervisor supervisor;
    private final BoundsKeeper keeper;
    private final BoundsPropagator propagator;
    private final List<EventTargets> targets;
    private final ChangeTable changes;
    private final ChangeTable changesOfTotals;
    private final boolean cachesValues;
    private final BitSet changedConditions = new BitSet();
    private boolean isInterrupted;
    private double dueDay;

    RejectionSampler(CompiledModel model, RateGraph graph, Supervisor supervisor) {
        this.model = model;
        this.graph = graph;
        this.supervisor = supervisor;
        keeper = new BoundsKeeper(model, graph);
        propagator = keeper.propagator;
        targets = EventTargets.of(model.definition);
        changes = ChangeTable.ofSlots(model);
        changesOfTotals = ChangeTable.ofTotals(model, graph);
        cachesValues = keeper.values.cachesAnything();
    }

    /** Which nodes it keeps bounded, and so which transitions and conditions it runs. All of them, unless this is changed. */
    boolean[] activeNodes() {
        return propagator.isActive;
    }

    /**
     * Fills in a state for the replicate as it is at its clock. A condition that has already changed, as the first half
     * of a leap may bring about, becomes inactive and is left to the caller.
     */
    void start(CompartmentReplicate replicate, RejectionState state) {
        takeUp(replicate);
        keeper.start(replicate, state);
        if (supervisor != Supervisor.NONE) {
            keeper.findChangedConditions(replicate, state, changedConditions);
            changedConditions.stream().forEach(i -> propagator.isActive[graph.firstCondition + i] = false);
            changedConditions.clear();
        }
        settle(replicate, state);
    }

    /** Takes in what levers and timed events have changed since the state was last run. If nothing has, no bit changes. */
    void resume(CompartmentReplicate replicate, RejectionState state) {
        takeUp(replicate);
        lookAt(graph.watchedSlots, replicate.slots(), state);
        lookAtTotals(state);
        if (propagator.hasWork()) {
            settle(replicate, state);
        } else {
            keeper.checkWatchedRates(replicate, state);
            replicate.hazard = state.ceilings.total();
        }
    }

    private void takeUp(CompartmentReplicate replicate) {
        keeper.values.takeUp(replicate.slots());
        propagator.clear();
        changedConditions.clear();
        isInterrupted = false;
        dueDay = model.events.nextDueDay(replicate);
    }

    /** Runs up to the day. The clock stays at the last candidate or change, with the rest of the wait unspent. */
    Halt run(CompartmentReplicate replicate, RejectionState state, double day) {
        while (!isInterrupted) {
            double turn = Math.min(state.windowEnd, dueDay);
            if (fireUntil(replicate, state, Math.min(turn, day))) {
                settle(replicate, state);
            } else if (state.candidatesLeft == 0) {
                return Halt.OUT_OF_CANDIDATES;
            } else if (turn > day || replicate.clock == day) {
                keeper.checkTimedRates(replicate, state, day);
                return Halt.REACHED_DAY;
            } else {
                model.tick();
                replicate.spend(turn);
                replicate.stepped();
                if (turn == state.windowEnd) {
                    keeper.renewWindow(replicate, state);
                }
                settle(replicate, state);
            }
        }
        return Halt.INTERRUPTED;
    }

    /** Returns true as soon as the bounds need attention, and false if no more candidates come before the day. */
    private boolean fireUntil(CompartmentReplicate replicate, RejectionState state, double day) {
        double[] bounds = state.bounds;
        SumTree ceilings = state.ceilings;
        double hazard = replicate.hazard;
        double daysPerUnit = 1 / hazard;
        boolean isWatching = state.watchList.length > 0;
        int next = ceilings.find(replicate.choice * hazard);
        while (state.candidatesLeft > 0) {
            double candidate = replicate.clock + replicate.budget * daysPerUnit;
            if (!(candidate < day)) {
                return false;
            }
            int transition = next;
            double height = ceilings.remainder();
            int rate = graph.firstRate + transition;
            replicate.clock = candidate;
            replicate.draw();
            // The search is a long chain of loads. Begun here, it overlaps the unpredictable branches below.
            next = ceilings.find(replicate.choice * hazard);
            replicate.stepped();
            model.tick();
            state.candidatesLeft--;
            state.candidatesInWindow++;
            if (height < bounds[2 * rate] || (height < bounds[2 * rate + 1] && height < keeper.rate(replicate, rate))) {
                state.waste = Math.max(0, state.waste - 2);
                if (fire(replicate, state, transition) || isWatching) {
                    return true;
                }
            } else if (keeper.tightenIfDue(replicate, state, rate)) {
                return true;
            }
        }
        return false;
    }

    /** Returns whether a count has left its interval. */
    private boolean fire(CompartmentReplicate replicate, RejectionState state, int transition) {
        replicate.fired++;
        double[] slots = replicate.slots();
        int at = changes.first(transition);
        int end = changes.first(transition + 1);
        boolean hasLeft = change(slots, state, at);
        hasLeft |= change(slots, state, at + 1);
        hasLeft |= change(slots, state, at + 2);
        for (at += ChangeTable.FEWEST; at < end; at++) {
            hasLeft |= change(slots, state, at);
        }
        if (graph.totals.length > 0) {
            for (at = changesOfTotals.first(transition); at < changesOfTotals.first(transition + 1); at++) {
                int total = changesOfTotals.target(at);
                hasLeft |= follow(state, total, keeper.values.addToTotal(total, changesOfTotals.delta(at)));
            }
        }
        return hasLeft;
    }

    /** Gives a total a new interval if it has left its own, and returns whether it had. */
    private boolean follow(RejectionState state, int total, double value) {
        boolean hasLeft = value < state.bounds[2 * total] || value > state.bounds[2 * total + 1];
        if (hasLeft) {
            propagator.recentre(state, total, value);
        }
        return hasLeft;
    }

    private void lookAtTotals(RejectionState state) {
        for (int total : graph.totals) {
            follow(state, total, keeper.values.total(total));
        }
    }

    private boolean change(double[] slots, RejectionState state, int entry) {
        int slot = changes.target(entry);
        double count = slots[slot] + changes.delta(entry);
        slots[slot] = count;
        if (cachesValues) {
            keeper.values.invalidate(slot);
        }
        if (count < state.bounds[2 * slot] || count > state.bounds[2 * slot + 1]) {
            recentre(state, slot, count);
            return true;
        }
        return false;
    }

    private void recentre(RejectionState state, int slot, double value) {
        propagator.recentre(state, slot, value);
        isInterrupted |= !supervisor.allowsCount(slot, value);
    }

    /** Gives a new interval to each of some slots that is outside its own. */
    private void lookAt(int[] some, double[] slots, RejectionState state) {
        double[] bounds = state.bounds;
        for (int slot : some) {
            if (!(slots[slot] >= bounds[2 * slot] && slots[slot] <= bounds[2 * slot + 1])) {
                recentre(state, slot, slots[slot]);
            }
        }
    }

    /** Renews the bounds, and fires the events that are due. The clock must be at the moment of the change. */
    private void settle(CompartmentReplicate replicate, RejectionState state) {
        keeper.update(state);
        while (!isInterrupted && (keeper.hasOpenQuestions() || dueDay <= replicate.clock)) {
            keeper.findChangedConditions(replicate, state, changedConditions);
            if (!changedConditions.isEmpty() || dueDay <= replicate.clock) {
                fireEvents(replicate, state);
            }
            if (!isInterrupted) {
                keeper.checkDoubtfulRates(replicate, state);
            }
        }
        replicate.hazard = state.ceilings.total();
    }

    private void fireEvents(CompartmentReplicate replicate, RejectionState state) {
        double day = replicate.clock;
        boolean ratesChange = false;
        for (int fired = 0; trigger(replicate); fired++) {
            int condition = model.events.fireNext(replicate, day, fired);
            if (condition < 0) {
                break;
            }
            EventTargets changed = targets.get(condition);
            ratesChange |= changed.includeVariable();
            for (int slot : changed.slots()) {
                keeper.values.invalidate(slot);
            }
            lookAt(changed.slots(), replicate.slots(), state);
            if (changed.includeCount() && graph.totals.length > 0) {
                keeper.values.takeUp(replicate.slots());
                lookAtTotals(state);
            }
            keeper.update(state);
            keeper.findChangedConditions(replicate, state, changedConditions);
        }
        if (ratesChange) {
            replicate.refreshRates(day);
            keeper.values.takeUp(replicate.slots());
            lookAt(graph.watchedSlots, replicate.slots(), state);
            keeper.update(state);
        }
        dueDay = model.events.nextDueDay(replicate);
    }

    /** Hands the changed conditions to the schedule. Returns false, and hands over none, if the run must end first. */
    private boolean trigger(CompartmentReplicate replicate) {
        for (int i = changedConditions.nextSetBit(0); i >= 0; i = changedConditions.nextSetBit(i + 1)) {
            isInterrupted |= !replicate.wasTrue[i] && !supervisor.allowsEvent(i, replicate.clock);
        }
        for (int i = changedConditions.nextSetBit(0);
                i >= 0 && !isInterrupted;
                i = changedConditions.nextSetBit(i + 1)) {
            model.events.notice(replicate, i, !replicate.wasTrue[i], replicate.clock);
        }
        changedConditions.clear();
        return !isInterrupted;
    }
}
