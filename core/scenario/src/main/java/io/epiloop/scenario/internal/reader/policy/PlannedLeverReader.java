package io.epiloop.scenario.internal.reader.policy;

import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.control.PlannedLever;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Reads one entry of a predictive policy's {@code levers}. */
final class PlannedLeverReader {
    private static final int MOST_LEVELS = 32;

    /** Room for the rounding error of a difference such as 0.8 − 0.6. */
    private static final double ROUNDING = 1 + 1e-12;

    private PlannedLeverReader() {}

    static PlannedLever read(Field entry, PolicyForm form, List<Variant.Lever> believed) {
        entry.allow(PredictiveKeys.LEVER_KEYS);
        Namespace names = form.names();
        Optional<Variant.Lever> own = believed.stream()
                .filter(lever -> lever.name().equals(entry.name()))
                .findFirst();
        if (!Double.isNaN(form.lever(entry, entry.name())) && own.isEmpty()) {
            entry.problem("the belief has no such lever; give it under believes.model.levers");
        }
        double[] levels = {};
        double min = Double.NaN;
        double max = Double.NaN;
        if (entry.hasOneOf(PredictiveKeys.MAX, PredictiveKeys.LEVELS)) {
            if (entry.get(PredictiveKeys.LEVELS).isPresent()) {
                levels = levels(entry, names);
                min = Arrays.stream(levels).min().orElse(Double.NaN);
                max = Arrays.stream(levels).max().orElse(Double.NaN);
            } else {
                min = names.number(entry.get(PredictiveKeys.MIN));
                max = names.number(entry.get(PredictiveKeys.MAX));
                if (max <= min) {
                    entry.get(PredictiveKeys.MAX).problem("must be above min, which is " + Numbers.text(min));
                }
            }
        }
        return new PlannedLever(
                entry.name(),
                own.map(Variant.Lever::slot).orElse(0),
                min,
                max,
                levels,
                mostMove(entry.get(PredictiveKeys.MAX_MOVE), names, levels),
                leastDecisions(entry.get(PredictiveKeys.MIN_DURATION), names, form.everyDays()));
    }

    private static double[] levels(Field entry, Namespace names) {
        if (entry.get(PredictiveKeys.MIN).isPresent()) {
            entry.get(PredictiveKeys.MIN).problem("has no effect with 'levels'; remove it");
        }
        Field field = entry.get(PredictiveKeys.LEVELS);
        double[] given = field.items().stream().mapToDouble(names::number).toArray();
        double[] levels = Arrays.stream(given).sorted().distinct().toArray();
        if ((levels.length < 2 || levels.length > MOST_LEVELS)
                && Arrays.stream(given).noneMatch(Double::isNaN)) {
            field.problem("give 2 to " + MOST_LEVELS + " different values, as in [0, 0.4, 0.8], or else min and max");
        }
        return levels;
    }

    private static double mostMove(Field field, Namespace names, double[] levels) {
        if (!field.isPresent()) {
            return Double.POSITIVE_INFINITY;
        }
        double move = names.number(field, n -> n > 0, "above 0");
        for (int i = 1; i < levels.length; i++) {
            if (levels[i] - levels[i - 1] > move * ROUNDING) {
                field.problem("is too small to get from the level " + Numbers.text(levels[i - 1]) + " to "
                        + Numbers.text(levels[i]) + "; raise it, or add a level between them");
                break;
            }
        }
        return levels.length > 0 ? move * ROUNDING : move;
    }

    private static int leastDecisions(Field field, Namespace names, double everyDays) {
        double days = names.number(field, n -> n >= 0, "0 or more");
        return (int) Math.max(1, Math.min(1e6, Math.ceil(Simulation.snap(days / everyDays))));
    }
}
