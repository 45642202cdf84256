package io.epiloop.scenario.internal.strata;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.either;
import static io.epiloop.scenario.internal.document.ValueType.listOf;
import static io.epiloop.scenario.internal.document.ValueType.named;

import io.epiloop.expression.Syntax;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The {@code strata} section: dimensions such as age, each with its labels. After a dot in a name, as in {@code S.age},
 * a dimension is an <em>index</em> that runs over its labels. With a digit added, as in {@code age2}, it is a second
 * index over the same labels.
 */
public final class Strata {
    public static final Section FILE_KEYS = new Section();
    public static final Key PATH =
            FILE_KEYS.add("path", TEXT, REQUIRED, "The file's path, relative to the scenario's folder.");
    public static final Key COLUMN =
            FILE_KEYS.add("column", TEXT, inWords("the dimension's name"), "The column that holds the labels.");
    public static final Key SHEET = FILE_KEYS.add(
            "sheet",
            TEXT,
            inWords("the only sheet with a table"),
            "The sheet of an xlsx workbook, by name or by position from 1.");
    public static final Key STRATA = new Key(
            "strata",
            named(either(listOf(TEXT), FILE_KEYS)),
            OPTIONAL,
            "Dimensions such as age or region, each with its labels or a file that holds them.");

    /** Ends the name of a signal's true series. */
    public static final String TRUE_SERIES = "_true";

    private static final int MOST_LABELS = 100_000;
    private static final int MOST_WRITTEN_OUT = 200_000;
    private static final Pattern LABEL = Pattern.compile("[\\p{L}\\p{N}_]+");

    private record Place(String dimension, int position) {}

    private final Map<String, List<String>> labels = new LinkedHashMap<>();
    private final Map<String, Place> places = new HashMap<>();

    public Strata(Field section) {
        section.entries().forEach(dimension -> labels.put(dimension.name(), List.of()));
        for (Field dimension : section.entries()) {
            List<String> own = dimension.items().stream()
                    .flatMap(item -> item.text().stream())
                    .toList();
            if (!dimension.name().matches("[\\p{L}_]+") || own.isEmpty() || own.size() > MOST_LABELS) {
                dimension.problem("a dimension is a name of letters with a list of 1 to " + MOST_LABELS
                        + " labels, as in age: [young, old]");
            }
            List<String> invalid = new ArrayList<>();
            for (int i = 0; i < own.size(); i++) {
                String label = own.get(i);
                if (!LABEL.matcher(label).matches()
                        || isIndex(label)
                        || places.putIfAbsent(label, new Place(dimension.name(), i)) != null) {
                    invalid.add(label);
                }
            }
            if (!invalid.isEmpty()) {
                dimension.problem("the label '" + invalid.get(0)
                        + "' must be letters, digits and '_', and unlike every other label and dimension"
                        + (isIndex(invalid.get(0)) ? "; it reads as an index, so rename the dimension" : "")
                        + (invalid.size() > 1 ? " (and so must " + (invalid.size() - 1) + " more)" : ""));
            }
            labels.put(dimension.name(), own);
        }
    }

    /** A name without its strata. */
    public static String stem(String name) {
        int dot = name.indexOf('.');
        return dot < 0 ? name : name.substring(0, dot);
    }

    /** The position of a label among those of an index, or −1. */
    public int place(String index, String label) {
        Place place = places.get(label);
        return place != null && place.dimension().equals(dimension(index)) ? place.position() : -1;
    }

    /** Null if it is no label. */
    public @Nullable String dimensionOf(String label) {
        Place place = places.get(label);
        return place == null ? null : place.dimension();
    }

    /** As {@link #dimensionOf}, for a part of a name, which may be a label with {@link #TRUE_SERIES} added. */
    public @Nullable String dimensionIn(String part) {
        return dimensionOf(
                part.endsWith(TRUE_SERIES) && !places.containsKey(part)
                        ? part.substring(0, part.length() - TRUE_SERIES.length())
                        : part);
    }

    boolean shareDimension(String index, String other) {
        return dimension(index).equals(dimension(other));
    }

    /** The index of a {@code total(index, term)}, or null for any other call. */
    public @Nullable String summedBy(Syntax.Application call) {
        return call.function().equals("total")
                        && call.arguments().size() == 2
                        && call.arguments().get(0) instanceof Syntax.Name index
                        && isIndex(index.name())
                ? index.name()
                : null;
    }

    /** The number of choices of a label for each index. */
    public double cells(Collection<String> indices) {
        double cells = 1;
        for (String index : indices) {
            cells *= labels(index).size();
        }
        return cells;
    }

    /**
     * Whether the indices run over pairs of strata, of which few may matter: two share a dimension, or several have too
     * many choices to write out.
     */
    public boolean isOverPairs(List<String> indices) {
        return indices.stream().map(Strata::dimension).distinct().count() < indices.size()
                || (indices.size() > 1 && cells(indices) > MOST_WRITTEN_OUT);
    }

    public boolean isEmpty() {
        return labels.isEmpty();
    }

    public boolean isIndex(String part) {
        return labels.containsKey(dimension(part));
    }

    public List<String> labels(String index) {
        return labels.getOrDefault(dimension(index), List.of());
    }

    /** The indices in a name, in order. */
    public List<String> indices(String name) {
        if (name.indexOf('.') < 0) {
            return List.of();
        }
        return Arrays.stream(name.split("\\."))
                .skip(1)
                .filter(this::isIndex)
                .distinct()
                .toList();
    }

    /** Every choice of a label for each index, the last changing fastest. */
    public List<Map<String, String>> choices(Collection<String> indices, int line) {
        if (indices.isEmpty()) {
            return List.of(Map.of());
        }
        Limit.STRATIFIED_VALUES.enforce(line, cells(indices));
        List<Map<String, String>> choices = List.of(Map.of());
        for (String index : indices) {
            List<Map<String, String>> longer = new ArrayList<>();
            for (Map<String, String> earlier : choices) {
                for (String label : labels(index)) {
                    longer.add(with(earlier, index, label));
                }
            }
            choices = longer;
        }
        return choices;
    }

    public static Map<String, String> with(Map<String, String> choice, String index, String label) {
        Map<String, String> more = new LinkedHashMap<>(choice);
        more.put(index, label);
        return more;
    }

    private static String dimension(String index) {
        return !index.isEmpty() && Character.isDigit(index.charAt(index.length() - 1))
                ? index.substring(0, index.length() - 1)
                : index;
    }
}
