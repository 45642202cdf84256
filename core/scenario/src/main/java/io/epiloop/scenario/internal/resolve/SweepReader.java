package io.epiloop.scenario.internal.resolve;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.either;
import static io.epiloop.scenario.internal.document.ValueType.listOf;
import static io.epiloop.scenario.internal.document.ValueType.named;

import io.epiloop.scenario.Limit;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.scenario.internal.reader.Namespace;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads the {@code sweep} section. */
final class SweepReader {
    private static final Section RANGE_KEYS = new Section();
    private static final Key FROM = RANGE_KEYS.add("from", NUMBER, REQUIRED, "The first value.");
    private static final Key TO =
            RANGE_KEYS.add("to", NUMBER, REQUIRED, "The end of the range, which is included if a step lands on it.");
    private static final Key STEP =
            RANGE_KEYS.add("step", NUMBER, REQUIRED, "The difference from one value to the next.");

    static final Key SWEEP = new Key(
            "sweep",
            named(either(listOf(NUMBER), RANGE_KEYS)),
            OPTIONAL,
            "Parameters, each with a list or a range of values. Every variant runs at every combination of them.");

    private SweepReader() {}

    /** Every combination of the swept values, the last parameter changing fastest; one empty one if there is no sweep. */
    static List<Map<String, Double>> points(Field root) {
        List<Map<String, Double>> points = List.of(Map.of());
        Namespace names = VariantReader.parameters(root);
        for (Field entry : root.get(SWEEP).entries()) {
            if (!names.isParameter(entry.name()) && !StrataExpander.isParameter(root, entry.name())) {
                entry.problem(SpellingHints.unknown("parameter", entry.name(), names.parameters()));
                continue;
            }
            if (entry.name().equals("variant") || entry.name().equals("replicate")) {
                entry.problem("outcomes.csv already has a column of this name; rename the parameter");
            }
            double[] values = entry.node() instanceof Node.Mapping ? range(entry, names) : list(entry, names);
            if (Limit.VARIANTS.allows(entry, (double) values.length * points.size()) && values.length > 0) {
                points = cross(points, entry.name(), values);
            }
        }
        return points;
    }

    /** For example {@code early[q=0.2 start=60]}. */
    static String name(String variant, Map<String, Double> point) {
        return point.isEmpty()
                ? variant
                : point.entrySet().stream()
                        .map(entry -> entry.getKey() + "=" + Numbers.text(entry.getValue()))
                        .collect(Collectors.joining(" ", variant + "[", "]"));
    }

    private static List<Map<String, Double>> cross(List<Map<String, Double>> points, String name, double[] values) {
        List<Map<String, Double>> crossed = new ArrayList<>();
        for (Map<String, Double> point : points) {
            for (double value : values) {
                Map<String, Double> next = new LinkedHashMap<>(point);
                next.put(name, value);
                crossed.add(next);
            }
        }
        return crossed;
    }

    private static double[] list(Field entry, Namespace names) {
        if (!(entry.node() instanceof Node.Sequence list) || list.items().isEmpty()) {
            entry.problem("give a list of values, or {from: ..., to: ..., step: ...}");
            return new double[0];
        }
        double[] values = entry.items().stream()
                .mapToDouble(names::number)
                .filter(Double::isFinite)
                .map(v -> v + 0.0)
                .toArray();
        if (Arrays.stream(values).distinct().count() < values.length) {
            entry.problem("a value stands twice in this list");
        }
        return Arrays.stream(values).distinct().toArray();
    }

    private static double[] range(Field entry, Namespace names) {
        entry.allow(RANGE_KEYS);
        double from = names.number(entry.get(FROM));
        double to = names.number(entry.get(TO));
        double step = names.number(
                entry.get(STEP), n -> n != 0 && !((to - from) / n < 0), "a step that leads from 'from' towards 'to'");
        double steps = Math.floor((to - from) / step + 1e-9);
        if (Double.isNaN(steps)) {
            return new double[0];
        }
        // Decimal arithmetic, so that three steps of 0.1 give 0.3.
        BigDecimal first = new BigDecimal(Numbers.text(from));
        BigDecimal stride = new BigDecimal(Numbers.text(step));
        return IntStream.rangeClosed(0, (int) Math.min(steps, Limit.VARIANTS.most()))
                .mapToDouble(i -> first.add(stride.multiply(BigDecimal.valueOf(i)))
                        .round(new MathContext(15))
                        .doubleValue())
                .distinct()
                .toArray();
    }
}
