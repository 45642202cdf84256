package io.epiloop.scenario.internal.network;

import java.lang.ref.SoftReference;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The people whom a model's files name. They are numbered in the order of their ids, so all files agree on who is who. */
public record Roster(@Nullable PeopleFile people, List<ContactFile> graphs) {
    public static final Comparator<String> ORDER =
            Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

    public static final Roster EMPTY = new Roster(null, List.of());

    /** A model with a drawn parameter is read again for each replicate, with the same files. */
    private static volatile SoftReference<Map.Entry<Roster, List<String>>> latest = new SoftReference<>(null);

    /** Those of the list of people, or else all that any graph names. */
    public List<String> ids() {
        if (people != null || graphs.size() == 1) {
            return people != null ? people.ids() : graphs.get(0).ids();
        }
        Map.Entry<Roster, List<String>> known = latest.get();
        if (known == null || !known.getKey().equals(this)) {
            known = Map.entry(
                    this,
                    graphs.stream()
                            .flatMap(graph -> graph.ids().stream())
                            .sorted(ORDER)
                            .distinct()
                            .toList());
            latest = new SoftReference<>(known);
        }
        return known.getValue();
    }

    /** The number of each of these people, or a negative one for an unknown id. */
    public int[] numbers(List<String> some) {
        List<String> all = ids();
        return some.stream()
                .mapToInt(id -> Collections.binarySearch(all, id, ORDER))
                .toArray();
    }
}
