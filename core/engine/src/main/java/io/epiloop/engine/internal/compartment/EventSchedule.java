package io.epiloop.engine.internal.compartment;

import io.epiloop.engine.SimulationException;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.RangeEvaluator;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.CompartmentModel.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds out when a model's events fire. An event is triggered when its condition turns true, and is due after its
 * delay. Of those that are due, the highest priority fires first; ties go in the order triggered, then as written.
 */
public final class EventSchedule {
    private static final int MOST_IN_A_CASCADE = 10_000;
    private static final int MOST_PENDING = 100_000;
    private static final int MOST_RANGES_PER_SEARCH = 5000;

    /** An event that has been triggered and has not fired yet. It has amounts if it evaluates them at its trigger. */
    record Firing(int event, double dueDay, double @Nullable [] amounts) {}

    private final TimedEvents timed = new TimedEvents();
    private final CappedMoves capped;
    private final List<EventEffect> triggered = new ArrayList<>();
    private final List<Expr> conditions = new ArrayList<>();
    private final Evaluator truth;
    private final RangeEvaluator truthOverTime;
    /** The conditions whose changes in time can be found with the counts held still. */
    private final boolean[] followsTime;

    private final int firstCount;
    private final boolean readsTime;
    private final boolean comparesTimeWithCounts;
    private int rangesLeft;

    /** With {@code countsFlow}, counts change all the time, and not only when a transition fires. */
    EventSchedule(CompartmentModel model, boolean countsFlow, UnaryOperator<Expr> forMethod) {
        boolean countsMayBeNegative = countsFlow && model.allowsNegative();
        capped = new CappedMoves(model);
        for (int i = 0; i < model.events().size(); i++) {
            Event event = model.events().get(i);
            Expr condition = event.condition();
            EventEffect effect = new EventEffect(event, capped.requestsOf(i), model, countsMayBeNegative);
            if (condition == null) {
                timed.add(effect, event.day(), event.timing().recurrence());
            } else {
                triggered.add(effect);
                conditions.add(Expr.call(Op.NOT_EQUAL, forMethod.apply(condition), Expr.zero()));
            }
        }
        truth = new Evaluator(conditions);
        truthOverTime = new RangeEvaluator(conditions);
        readsTime = conditions.stream().anyMatch(Expr::readsTime);
        firstCount = model.compartments().get(0).slot();
        followsTime = new boolean[conditions.size()];
        boolean mixes = false;
        for (int i = 0; i < followsTime.length; i++) {
            followsTime[i] = !(countsFlow && mixesTimeWithCounts(conditions.get(i), firstCount));
            mixes |= !followsTime[i];
        }
        comparesTimeWithCounts = mixes;
    }

    /** True for {@code X > t}, and false for {@code X > 1 and t > 2}. */
    private static boolean mixesTimeWithCounts(Expr condition, int firstCount) {
        if (condition instanceof Expr.Call call && joinsConditions(call)) {
            return call.arguments().stream().anyMatch(part -> mixesTimeWithCounts(part, firstCount));
        }
        return condition.readsTime() && condition.reads(slot -> slot >= firstCount);
    }

    private static boolean joinsConditions(Expr.Call call) {
        return switch (call.op()) {
            case AND, OR, NOT -> true;
            case NOT_EQUAL -> call.arguments().get(1).equals(Expr.zero());
            default -> false;
        };
    }

    /** Whether a condition could flip if the time moved on, however little, and flowing counts did not. */
    public boolean comparesTimeWithCounts() {
        return comparesTimeWithCounts;
    }

    /** Those with a timed event, in no order. */
    public DoubleStream days(double lastDay) {
        return timed.days(lastDay);
    }

    /** Each is 0 or 1. */
    public List<Expr> conditions() {
        return conditions;
    }

    /** What each condition is taken to have been before day 0. */
    boolean[] truthBeforeStart() {
        boolean[] before = new boolean[triggered.size()];
        for (int i = 0; i < before.length; i++) {
            before[i] = !triggered.get(i).timing().firesAtStart();
        }
        return before;
    }

    /**
     * The values with which the conditions compare the time, such as 30 in {@code t > 30 and I > 100}. Null if they read the time
     * in any other way.
     */
    public @Nullable List<Expr> criticalDays() {
        List<Expr> days = new ArrayList<>();
        return conditions.stream().allMatch(condition -> addCriticalDays(condition, days)) ? days : null;
    }

    private boolean addCriticalDays(Expr expr, List<Expr> days) {
        if (!expr.readsTime() || !(expr instanceof Expr.Call call)) {
            return !expr.readsTime();
        }
        int time = call.arguments().indexOf(Expr.time());
        if (time < 0) {
            return call.arguments().stream().allMatch(argument -> addCriticalDays(argument, days));
        }
        if (call.op().compareTo(Op.LESS) < 0 || call.op().compareTo(Op.NOT_EQUAL) > 0) {
            return false;
        }
        Expr day = call.arguments().get(1 - time);
        days.add(day);
        return !day.reads(slot -> slot == Expr.TIME || slot >= firstCount);
    }

    /** The caller refreshes the rates afterwards, once for all the events. */
    void fireTimed(CompartmentReplicate replicate, double day) {
        fire(timed.on(day), replicate, day);
    }

    /** Fires the day's timed events that another model has not already fired on that day. */
    void fireTimedBeyond(EventSchedule other, CompartmentReplicate replicate, double day) {
        fire(timed.beyond(other.timed, day), replicate, day);
    }

    private void fire(List<EventEffect> effects, CompartmentReplicate replicate, double day) {
        replicate.slots()[Expr.TIME] = day;
        List<CappedMoves.Request> requests = new ArrayList<>();
        for (EventEffect effect : effects) {
            effect.fire(replicate, day);
            effect.requests().forEach(requests::add);
        }
        if (!requests.isEmpty()) {
            capped.serve(requests, replicate, day);
        }
    }

    /**
     * Carries the truth of conditions, the pending firings and the use of caps over from a replicate of another model. An event is
     * the same if it has the same place in the list and changes the same things; any other starts as on day 0.
     */
    void carryOver(EventSchedule other, CompartmentReplicate from, CompartmentReplicate to) {
        IntPredicate isSame = i -> i < triggered.size()
                && i < other.triggered.size()
                && triggered.get(i).hasSameTargets(other.triggered.get(i));
        for (int i = 0; i < triggered.size(); i++) {
            to.wasTrue[i] = isSame.test(i) ? from.wasTrue[i] : to.wasTrue[i];
        }
        from.pending.stream().filter(firing -> isSame.test(firing.event())).forEach(to.pending::add);
        capped.carryOver(other.capped, from, to);
    }

    /** Fires the events that are due, and those that they set off in turn. */
    public void settle(CompartmentReplicate replicate, double day) {
        if (triggered.isEmpty()) {
            return;
        }
        boolean ratesChange = false;
        for (int fired = 0; ; fired++) {
            if (differs(replicate, replicate.slots(), day)) {
                trigger(replicate, day);
            }
            int event = fireNext(replicate, day, fired);
            if (event < 0) {
                break;
            }
            ratesChange |= triggered.get(event).setsVariable();
        }
        if (ratesChange) {
            replicate.refreshRates(day);
        }
    }

    /**
     * Fires the first event in line and returns its condition's index, or −1 if none is due. The caller refreshes the
     * rates.
     */
    public int fireNext(CompartmentReplicate replicate, double day, int firedAtThisMoment) {
        replicate.slots()[Expr.TIME] = day;
        int next = firstInLine(replicate, day);
        if (next < 0) {
            return -1;
        }
        Firing firing = replicate.pending.remove(next);
        EventEffect effect = triggered.get(firing.event());
        // Each stratum's copy of an event may fire at the same moment, and that is no cascade.
        int most = MOST_IN_A_CASCADE + (triggered.size() < MOST_IN_A_CASCADE / 2 ? 0 : 2 * triggered.size());
        if (firedAtThisMoment >= most) {
            throw new SimulationException(
                    replicate.index,
                    day,
                    effect.label() + " and other events set each other off without end (" + most + " at one moment)");
        }
        effect.apply(replicate, day, firing.amounts() != null ? firing.amounts() : effect.amounts(replicate));
        return firing.event();
    }

    /** Takes in the conditions that {@link #differs} has just evaluated. */
    private void trigger(CompartmentReplicate replicate, double day) {
        for (int i = 0; i < triggered.size(); i++) {
            notice(replicate, i, truth.get(i) != 0, day);
        }
    }

    /** Takes in one condition's truth: triggers its event if it has turned true, and withdraws it if it lapses. */
    public void notice(CompartmentReplicate replicate, int condition, boolean isTrue, double day) {
        replicate.slots()[Expr.TIME] = day;
        EventEffect effect = triggered.get(condition);
        if (isTrue && !replicate.wasTrue[condition]) {
            replicate.pending.add(new Firing(
                    condition,
                    effect.dueDay(replicate, day),
                    effect.timing().evaluatesAtTrigger() ? effect.amounts(replicate) : null));
        } else if (!isTrue && !effect.timing().isPersistent()) {
            replicate.pending.removeIf(firing -> firing.event() == condition);
        }
        replicate.wasTrue[condition] = isTrue;
        if (replicate.pending.size() > MOST_PENDING) {
            throw new SimulationException(
                    replicate.index,
                    day,
                    "more than " + MOST_PENDING + " delayed events are waiting; shorten the delay of " + effect.label()
                            + ", or model it as a compartment with stages");
        }
    }

    /** The place among the pending firings of the one to fire now, or −1. */
    private int firstInLine(CompartmentReplicate replicate, double day) {
        int first = -1;
        double highest = 0;
        for (int i = 0; i < replicate.pending.size(); i++) {
            Firing firing = replicate.pending.get(i);
            if (firing.dueDay() <= day) {
                double priority = triggered.get(firing.event()).priority(replicate, day);
                if (first < 0 || priority > highest) {
                    first = i;
                    highest = priority;
                }
            }
        }
        return first;
    }

    /** Whether, with these slots on this day, any condition would not be as the replicate last saw it. */
    public boolean differs(CompartmentReplicate replicate, double[] slots, double day) {
        slots[Expr.TIME] = day;
        truth.run(slots);
        for (int i = 0; i < truth.size(); i++) {
            if ((truth.get(i) != 0) != replicate.wasTrue[i]) {
                return true;
            }
        }
        return false;
    }

    /** The day on which the next delayed event is due, or infinity. */
    public double nextDueDay(CompartmentReplicate replicate) {
        double soonest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < replicate.pending.size(); i++) {
            soonest = Math.min(soonest, replicate.pending.get(i).dueDay());
        }
        return soonest;
    }

    /** The first moment in (from, to] at which time alone changes a condition or ends a delay, or infinity. */
    public double firstChange(CompartmentReplicate replicate, double from, double to) {
        double due = nextDueDay(replicate);
        double end = Math.min(due, to);
        rangesLeft = MOST_RANGES_PER_SEARCH;
        double change = readsTime && from < end ? search(replicate, from, end) : Double.POSITIVE_INFINITY;
        return due <= to ? Math.min(change, due) : change;
    }

    private double search(CompartmentReplicate replicate, double from, double to) {
        double middle = from + (to - from) / 2;
        if (middle <= from || middle >= to) {
            return differsByTime(replicate, to) ? to : Double.POSITIVE_INFINITY;
        }
        if (!mayDiffer(replicate, from, to)) {
            return Double.POSITIVE_INFINITY;
        }
        double early = search(replicate, from, middle);
        return early <= middle ? early : search(replicate, middle, to);
    }

    private boolean differsByTime(CompartmentReplicate replicate, double day) {
        return differs(replicate, replicate.slots(), day)
                && IntStream.range(0, truth.size())
                        .anyMatch(i -> followsTime[i] && (truth.get(i) != 0) != replicate.wasTrue[i]);
    }

    /** Intervals never settle a condition such as t − t > 0, so after many tries only the end is looked at. */
    private boolean mayDiffer(CompartmentReplicate replicate, double from, double to) {
        if (rangesLeft-- <= 0) {
            return differsByTime(replicate, to);
        }
        truthOverTime.run(replicate.slots(), from, to);
        for (int i = 0; i < truth.size(); i++) {
            boolean mayFlip = replicate.wasTrue[i] ? truthOverTime.low(i) == 0 : truthOverTime.high(i) != 0;
            if (followsTime[i] && mayFlip) {
                return true;
            }
        }
        return false;
    }
}
