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

    /** The number of each of these people, or a negative one for an unknown id. It is quickest if they are in order. */
    public int[] numbers(List<String> some) {
        List<String> all = ids();
        int[] numbers = new int[some.size()];
        for (int i = 0; i < numbers.length; i++) {
            int next = i == 0 ? 0 : Math.max(0, numbers[i - 1] + 1);
            numbers[i] = next < all.size() && all.get(next).equals(some.get(i))
                    ? next
                    : Collections.binarySearch(all, some.get(i), ORDER);
        }
        return numbers;
    }
}
