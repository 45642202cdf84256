package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.OutcomeFunction;
import io.epiloop.scenario.Outcomes;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Default;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.ValueType;
import java.util.ArrayList;
import java.util.List;

/**
 * A peak has a kink wherever two rows tie, and the best schedule under a cap makes many of them tie. So a trial of the gradient method
 * reports some outcomes row by row: first the outcome itself, and then, for each of its peaks and each row, the outcome with that row
 * in place of the peak. A worker reads a trial alone, so the trial's document names those outcomes.
 */
public final class PeakRows {
    private static final Key KEY =
            new Key("reported by row", ValueType.listOf(ValueType.TEXT), Default.OPTIONAL, "Outcomes of a trial.");

    /** The watched values of a trial must fit one Kafka record, and all its values a worker's memory. */
    private static final long MOST_WATCHED_VALUES = 60_000;

    private static final long MOST_VALUES = 2_000_000;

    private PeakRows() {}

    /** The variant with these outcomes reported by row; or as it is, if they have no peaks or too many. */
    public static Variant asked(Variant variant, List<String> outcomes) {
        long each = valuesEach(variant, outcomes);
        if (each == 1
                || each * outcomes.size() > MOST_WATCHED_VALUES
                || each * variant.outcomes().formulas().size() > MOST_VALUES) {
            return variant;
        }
        List<Node> names =
                outcomes.stream().<Node>map(name -> new Node.Scalar(name, 0)).toList();
        return variant.origin()
                .read(variant.name(), variant.swept(), Node.Mapping.of(KEY, new Node.Sequence(names, 0)), null);
    }

    /** The outcomes that the variant reports by row. */
    public static List<String> outcomes(Variant variant) {
        return Field.root(variant.origin().document(), new ArrayList<>()).get(KEY).items().stream()
                .flatMap(item -> item.text().stream())
                .filter(variant.outcomes().names()::contains)
                .toList();
    }

    /** How many values a replicate gives for every outcome. Those with fewer peaks are filled up with their own value. */
    public static int valuesEach(Variant variant) {
        return (int) valuesEach(variant, outcomes(variant));
    }

    /** The positions of an outcome's peaks among the variant's measures. */
    public static List<Integer> peaks(Variant variant, String outcome) {
        Outcomes outcomes = variant.outcomes();
        return outcomes.measuresOf(outcome).stream()
                .filter(measure -> measure.function() == OutcomeFunction.PEAK)
                .map(outcomes.measures()::indexOf)
                .toList();
    }

    /** Only a search may ask for rows. In a user's file, the key is as unknown as any other. */
    static void refuseIn(List<Variant> variants, Field root) {
        if (variants.stream()
                .anyMatch(variant -> variant.origin().document().entries().containsKey(KEY.name()))) {
            root.problem("unknown key '" + KEY.name() + "'");
        }
    }

    static Node.Mapping unmarked(Node.Mapping document) {
        return document.entries().containsKey(KEY.name()) ? document.without(KEY) : document;
    }

    private static long valuesEach(Variant variant, List<String> outcomes) {
        long peaks = outcomes.stream()
                .mapToInt(outcome -> peaks(variant, outcome).size())
                .max()
                .orElse(0);
        return peaks == 0 ? 1 : 1 + peaks * variant.simulation().reportDays().length;
    }
}
