package io.epiloop.engine.internal.compartment;

import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.Recurrence;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The events that fire on known days. A recurring event is kept once, and its days are worked out when asked for. */
final class TimedEvents {
    /** The days first + k · every, for whole k from 0, up to the last. */
    private record Days(double first, double every, double last) {
        double day(double k) {
            return Simulation.snap(first + k * every);
        }

        boolean include(double day) {
            return day >= first && day <= last && day(Math.rint((day - first) / every)) == day;
        }
    }

    private final List<EventEffect> effects = new ArrayList<>();

    // Both hold positions among the effects, in the order written.
    private final Map<Double, List<Integer>> once = new HashMap<>();
    private final Map<Days, List<Integer>> recurring = new LinkedHashMap<>();

    void add(EventEffect effect, double day, @Nullable Recurrence recurrence) {
        List<Integer> alike = recurrence == null
                ? once.computeIfAbsent(day, key -> new ArrayList<>())
                : recurring.computeIfAbsent(
                        new Days(day, recurrence.everyDays(), recurrence.untilDay()), key -> new ArrayList<>());
        alike.add(effects.size());
        effects.add(effect);
    }

    /** In no order. Days of single events may lie beyond the last. */
    DoubleStream days(double lastDay) {
        Set<Double> all = new HashSet<>(once.keySet());
        for (Days days : recurring.keySet()) {
            for (int k = 0; days.day(k) <= Math.min(days.last(), lastDay); k++) {
                all.add(days.day(k));
            }
        }
        return all.stream().mapToDouble(day -> day);
    }

    /** In the order written. */
    List<EventEffect> on(double day) {
        List<Integer> positions = new ArrayList<>(once.getOrDefault(day, List.of()));
        recurring.forEach((days, members) -> {
            if (days.include(day)) {
                positions.addAll(members);
            }
        });
        positions.sort(null);
        List<EventEffect> due = new ArrayList<>(positions.size());
        positions.forEach(position -> due.add(effects.get(position)));
        return due;
    }

    /** The day's events, less one for each that another model has on that day and that changes the same things. */
    List<EventEffect> beyond(TimedEvents other, double day) {
        Map<List<String>, Integer> fired = new HashMap<>();
        other.on(day).forEach(effect -> fired.merge(effect.targets(), 1, Integer::sum));
        List<EventEffect> left = new ArrayList<>();
        for (EventEffect effect : on(day)) {
            if (fired.merge(effect.targets(), -1, Integer::sum) < 0) {
                left.add(effect);
            }
        }
        return left;
    }
}
