package io.epiloop.engine.compartment;

import io.epiloop.engine.SimulationException;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.RangeEvaluator;
import io.epiloop.scenario.CompartmentModel.Event;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** Finds out when a model's events fire. Those of one moment fire in the order written, timed ones first. */
final class Events {
    private static final int MOST_IN_A_CASCADE = 10_000;
    private static final int MOST_RANGES_PER_SEARCH = 5000;

    private final Map<Double, List<Effect>> timed = new TreeMap<>();
    private final List<Effect> triggered = new ArrayList<>();
    private final List<Expr> conditions = new ArrayList<>();
    private final Evaluator truth;
    private final RangeEvaluator truthOverTime;
    private final boolean readsTime;
    private int rangesLeft;

    Events(List<Event> events) {
        for (Event event : events) {
            Expr condition = event.condition();
            if (condition == null) {
                timed.computeIfAbsent(event.day(), day -> new ArrayList<>()).add(new Effect(event));
            } else {
                triggered.add(new Effect(event));
                conditions.add(Expr.call(Op.NOT_EQUAL, condition, Expr.zero()));
            }
        }
        truth = new Evaluator(conditions);
        truthOverTime = new RangeEvaluator(conditions);
        readsTime = conditions.stream().anyMatch(Expr::readsTime);
    }

    DoubleStream days() {
        return timed.keySet().stream().mapToDouble(day -> day);
    }

    /** Each is 0 or 1. */
    List<Expr> conditions() {
        return conditions;
    }

    boolean conditionsReadTime() {
        return readsTime;
    }

    void fireTimed(Population population, double day) {
        population.slots()[Expr.TIME] = day;
        timed.getOrDefault(day, List.of()).forEach(effect -> effect.apply(population, day));
    }

    /** Fires the events whose condition has turned true, and those that they set off in turn. */
    void settle(Population population, double day) {
        if (triggered.isEmpty()) {
            return;
        }
        boolean[] wasTrue = population.wasTrue;
        Deque<Effect> due = null;
        for (int fired = 0; differs(population, population.slots(), day) || (due != null && !due.isEmpty()); fired++) {
            due = due == null ? new ArrayDeque<>() : due;
            for (int i = 0; i < wasTrue.length; i++) {
                boolean isTrue = truth.get(i) != 0;
                if (isTrue && !wasTrue[i]) {
                    due.add(triggered.get(i));
                }
                wasTrue[i] = isTrue;
            }
            Effect next = due.poll();
            if (next != null && fired >= MOST_IN_A_CASCADE) {
                throw new SimulationException(
                        population.index,
                        day,
                        next.label() + " and other events set each other off without end (" + MOST_IN_A_CASCADE
                                + " at one moment)");
            } else if (next != null) {
                next.apply(population, day);
            }
        }
    }

    /** Whether, with these slots on this day, any condition would not be as the population last saw it. */
    boolean differs(Population population, double[] slots, double day) {
        slots[Expr.TIME] = day;
        truth.run(slots);
        for (int i = 0; i < truth.size(); i++) {
            if ((truth.get(i) != 0) != population.wasTrue[i]) {
                return true;
            }
        }
        return false;
    }

    /** The first moment in (from, to] at which time alone changes a condition, or infinity. */
    double firstChange(Population population, double from, double to) {
        rangesLeft = MOST_RANGES_PER_SEARCH;
        return readsTime && from < to ? search(population, from, to) : Double.POSITIVE_INFINITY;
    }

    private double search(Population population, double from, double to) {
        double middle = from + (to - from) / 2;
        if (middle <= from || middle >= to) {
            return differs(population, population.slots(), to) ? to : Double.POSITIVE_INFINITY;
        }
        if (!mayDiffer(population, from, to)) {
            return Double.POSITIVE_INFINITY;
        }
        double early = search(population, from, middle);
        return early <= middle ? early : search(population, middle, to);
    }

    /** Intervals never settle a condition such as t − t > 0, so after many tries only the end is looked at. */
    private boolean mayDiffer(Population population, double from, double to) {
        if (rangesLeft-- <= 0) {
            return differs(population, population.slots(), to);
        }
        truthOverTime.run(population.slots(), from, to);
        for (int i = 0; i < truth.size(); i++) {
            if (population.wasTrue[i] ? truthOverTime.low(i) == 0 : truthOverTime.high(i) != 0) {
                return true;
            }
        }
        return false;
    }
}
