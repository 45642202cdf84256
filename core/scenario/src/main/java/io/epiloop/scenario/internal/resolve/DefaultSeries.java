package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.reader.ModelReader;
import io.epiloop.scenario.internal.reader.compartment.CompartmentReader;
import io.epiloop.scenario.internal.reader.policy.SignalReader;
import io.epiloop.scenario.internal.strata.Strata;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Chooses the series of a sparse model that has no {@code outputs.series} and too many series to store them all. It takes
 * the totals, and then the series by one dimension in whole groups, as far as they fit.
 */
final class DefaultSeries {
    private static final int MOST_NAMED = 12;

    /** In the order in which they are taken. */
    private enum Kind {
        OBSERVABLE,
        COMPARTMENT,
        LEVER,
        SIGNAL
    }

    /** The dimension is empty for the totals. */
    private record Group(String dimension, Kind kind) {}

    private DefaultSeries() {}

    /** The root must have its strata written out. */
    static List<String> among(List<String> all, int rows, Field root, Strata strata) {
        long room = FixedLimits.VALUES_PER_REPLICATE / Math.max(1, rows);
        if (all.size() <= room) {
            return all;
        }
        Map<String, Kind> kinds = new HashMap<>();
        Field model = root.get(ScenarioKeys.MODEL);
        model.get(CompartmentReader.COMPARTMENTS)
                .entries()
                .forEach(entry -> kinds.put(Strata.stem(entry.name()), Kind.COMPARTMENT));
        model.get(ModelReader.LEVERS).entries().forEach(entry -> kinds.put(Strata.stem(entry.name()), Kind.LEVER));
        root.get(SignalReader.SIGNALS).entries().forEach(entry -> kinds.put(Strata.stem(entry.name()), Kind.SIGNAL));
        Map<Group, List<String>> groups = new LinkedHashMap<>();
        for (String name : all) {
            List<String> dimensions = dimensions(name, strata);
            if (dimensions.size() <= 1) {
                Group group =
                        new Group(String.join("", dimensions), kinds.getOrDefault(Strata.stem(name), Kind.OBSERVABLE));
                groups.computeIfAbsent(group, key -> new ArrayList<>()).add(name);
            }
        }
        List<Group> order = new ArrayList<>(groups.keySet());
        order.sort(Comparator.comparingInt(
                        (Group group) -> strata.labels(group.dimension()).size())
                .thenComparing(Group::kind));
        Set<String> chosen = new HashSet<>();
        for (Group group : order) {
            List<String> names = groups.getOrDefault(group, List.of());
            if (group.dimension().isEmpty() || chosen.size() + names.size() <= room) {
                chosen.addAll(names);
            }
        }
        return all.stream().filter(chosen::contains).toList();
    }

    static String note(List<String> all, List<Variant.Series> stored, Strata strata) {
        List<String> kept = stored.stream()
                .map(each -> indexed(each.name(), strata))
                .distinct()
                .toList();
        // The sums of compartments come last, and the fewest dimensions cost the least.
        Set<String> names = stored.stream().map(Variant.Series::name).collect(Collectors.toSet());
        String example = all.stream()
                .filter(name -> !names.contains(name))
                .reduce((one, later) -> dots(later) <= dots(one) ? later : one)
                .map(name -> indexed(name, strata))
                .orElse("");
        return "the model has " + all.size() + " series, too many to store by default. These are stored: "
                + (kept.isEmpty() ? "none" : String.join(", ", kept.subList(0, Math.min(MOST_NAMED, kept.size()))))
                + (kept.size() > MOST_NAMED ? " and " + (kept.size() - MOST_NAMED) + " more" : "")
                + ". To choose others, write for example outputs: {series: [" + example + "]}";
    }

    private static int dots(String name) {
        return name.length() - name.replace(".", "").length();
    }

    private static List<String> dimensions(String name, Strata strata) {
        return Arrays.stream(name.split("\\.", -1))
                .skip(1)
                .map(strata::dimensionIn)
                .filter(Objects::nonNull)
                .toList();
    }

    /** The name with dimensions in place of its labels. */
    private static String indexed(String name, Strata strata) {
        return Arrays.stream(name.split("\\.", -1))
                .skip(1)
                .map(part -> {
                    String dimension = strata.dimensionIn(part);
                    return dimension == null
                            ? "." + part
                            : "." + dimension + (strata.dimensionOf(part) == null ? Strata.TRUE_SERIES : "");
                })
                .collect(Collectors.joining("", Strata.stem(name), ""));
    }
}
