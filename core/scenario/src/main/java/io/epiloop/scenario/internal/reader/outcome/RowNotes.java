package io.epiloop.scenario.internal.reader.outcome;

import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.OutcomeFunction;
import io.epiloop.scenario.Outcomes;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Notes the outcomes whose values depend on {@code report_every} in a way that the user may not expect. */
public final class RowNotes {
    private static final String REMEDY =
            "To write fewer rows and change no outcome, leave report_every at 1 and set outputs.every.";
    private static final int MOST_LISTED = 5;

    private RowNotes() {}

    public static List<String> of(List<Variant> variants) {
        return Stream.of(
                        note(
                                variants,
                                RowNotes::sumsRows,
                                "sum() adds rows, and these are not one day apart. For a total over time, such as"
                                        + " person-days, write integral()."),
                        note(variants, RowNotes::mayMissThePeak, "a peak between two rows is missed."),
                        note(
                                variants,
                                RowNotes::skipsChanges,
                                "each row stands for all the days until the next, although the value can change between them."))
                .flatMap(Optional::stream)
                .toList();
    }

    private static boolean sumsRows(Variant variant, Outcomes.Measure measure) {
        return measure.function() == OutcomeFunction.SUM;
    }

    private static boolean mayMissThePeak(Variant variant, Outcomes.Measure measure) {
        return variant.simulation().reportEveryDays() > 1
                && (measure.function() == OutcomeFunction.PEAK || measure.function() == OutcomeFunction.PEAK_DAY);
    }

    private static boolean skipsChanges(Variant variant, Outcomes.Measure measure) {
        double every = variant.simulation().reportEveryDays();
        if (every < 1
                || (measure.function() != OutcomeFunction.INTEGRAL && measure.function() != OutcomeFunction.MEAN)) {
            return false;
        }
        Set<Integer> steady = new HashSet<>();
        variant.draws().forEach(draw -> steady.add(draw.slot()));
        variant.levers().forEach(lever -> steady.add(lever.slot()));
        variant.policies().stream()
                .filter(policy -> !Simulation.isMultiple(policy.everyDays(), every))
                .forEach(policy -> policy.levers().forEach(lever -> steady.remove(lever.slot())));
        return measure.of().reads(slot -> !steady.contains(slot));
    }

    private static Optional<String> note(
            List<Variant> variants, BiPredicate<Variant, Outcomes.Measure> applies, String what) {
        List<Variant> affected = variants.stream()
                .filter(variant -> variant.simulation().reportEveryDays() != 1)
                .filter(variant -> outcomes(variant, applies).findAny().isPresent())
                .toList();
        if (affected.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(listed(affected.stream().flatMap(variant -> outcomes(variant, applies)))
                + ": with report_every "
                + listed(affected.stream()
                        .map(variant -> Numbers.text(variant.simulation().reportEveryDays())))
                + (affected.size() < variants.size()
                        ? " (in " + listed(affected.stream().map(Variant::name)) + ")"
                        : "")
                + ", " + what + " " + REMEDY);
    }

    private static Stream<String> outcomes(Variant variant, BiPredicate<Variant, Outcomes.Measure> applies) {
        return variant.outcomes().proper().stream()
                .filter(outcome -> variant.outcomes().measuresOf(outcome).stream()
                        .anyMatch(measure -> applies.test(variant, measure)));
    }

    private static String listed(Stream<String> words) {
        List<String> all = words.distinct().toList();
        return all.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
                + (all.size() > MOST_LISTED ? " and " + (all.size() - MOST_LISTED) + " more" : "");
    }
}
