package io.epiloop.infer.internal;

import io.epiloop.scenario.DatedValues;
import io.epiloop.scenario.Table;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** Prepares the published series from which Hornstein's contact index is built. */
public final class ContactData {
    /** A series with a change beyond ±3 is in percent: as a fraction, that would be a change of 300%. */
    private static final double SURELY_PERCENT = 3;

    private ContactData() {}

    /**
     * Returns the mean change in mobility as a fraction, for each day on which every column has a value. The result is
     * empty if there is no such day.
     *
     * @param columns the columns to average; if it is empty, those of retail, grocery and transit
     * @param choices says how to read the column of a given name
     */
    public static NavigableMap<LocalDate, Double> meanMobility(
            Table table, List<String> columns, Function<String, DatedValues.Choices> choices, Consumer<String> notes) {
        List<String> names =
                columns.isEmpty() ? DatedValues.columns(table, "(?i).*(retail|grocery|transit).*") : columns;
        List<NavigableMap<LocalDate, Double>> parts =
                DatedValues.read(table, names.stream().map(choices).toList(), notes);
        boolean percent = parts.stream()
                .flatMap(part -> part.values().stream())
                .anyMatch(change -> Math.abs(change) > SURELY_PERCENT);
        NavigableMap<LocalDate, Double> means = new TreeMap<>();
        parts.stream()
                .limit(1)
                .flatMap(part -> part.keySet().stream())
                .filter(date -> parts.stream().allMatch(part -> part.containsKey(date)))
                .forEach(date -> means.put(date, meanOn(date, parts) / (percent ? 100 : 1)));
        if (!means.isEmpty()) {
            notes.accept(
                    "averaging " + String.join(", ", names) + ", as changes in " + (percent ? "percent" : "fractions"));
        }
        return means;
    }

    /** The index divides by employment, and by one minus the share of work from home, so neither may be 0. */
    public static void check(Map<LocalDate, Double> employment, Map<LocalDate, Double> homeShare) {
        if (employment.values().stream().anyMatch(count -> count <= 0)
                || homeShare.values().stream().anyMatch(share -> share < 0 || share >= 1)) {
            throw new IllegalArgumentException(
                    "employment must be above 0, and the share of work from home at least 0 and below 1");
        }
    }

    private static double meanOn(LocalDate date, List<NavigableMap<LocalDate, Double>> parts) {
        return parts.stream()
                .mapToDouble(part -> Objects.requireNonNull(part.get(date)))
                .average()
                .orElseThrow();
    }
}
