package io.epiloop.scenario.internal;

import io.epiloop.expression.Expr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The limits on how many people a model's events may move in a day, such as doses of a vaccine.
 *
 * @param counters the slot of each {@code count()} of a cap, by its {@link #counterName}
 */
public record DailyCaps(List<Cap> caps, Map<String, Integer> counters) {
    public static final DailyCaps NONE = new DailyCaps(List.of(), Map.of());

    /** The limit may read the state and the time. */
    public record Cap(String name, Expr people) {}

    /**
     * Puts a move under a cap.
     *
     * @param cap its position among the caps
     * @param priority the highest is served first
     */
    public record Claim(int cap, Expr priority) {}

    /** The name with its labels sorted, so that doses.old.north and doses.north.old are one counter. */
    public static String counterName(String name) {
        return Stream.concat(Stream.of(stem(name)), new TreeSet<>(labels(name)).stream())
                .reduce((whole, label) -> whole + "." + label)
                .orElseThrow();
    }

    /** The part of a name before its labels. */
    public static String stem(String name) {
        return name.split("\\.", 2)[0];
    }

    public static List<String> labels(String name) {
        List<String> parts = Arrays.asList(name.split("\\.", -1));
        return parts.subList(1, parts.size());
    }

    /** The counters of those who leave a compartment under a cap: all whose labels are among those of the two. */
    public int[] counterSlots(int cap, String compartment) {
        String name = caps.get(cap).name();
        TreeSet<String> labels = new TreeSet<>(labels(name));
        labels.addAll(labels(compartment));
        List<String> names = new ArrayList<>(List.of(stem(name)));
        for (String label : labels) {
            names.addAll(names.stream().map(shorter -> shorter + "." + label).toList());
        }
        return names.stream()
                .map(counters::get)
                .filter(Objects::nonNull)
                .mapToInt(slot -> slot)
                .toArray();
    }
}
