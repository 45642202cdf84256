package io.epiloop.analysis.internal.decision;

import io.epiloop.analysis.Comparison;
import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.Span;
import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.resolve.SharedDraws;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The table of what it would be worth to learn each uncertain parameter, and all of them, before choosing a variant. */
final class LearningTable {
    static final String ALL = "all parameters";
    static final String HINDSIGHT = "hindsight, luck included";

    /** Beyond these, the regressions would take longer than the rest of the report. */
    private static final int MOST_DRAWS = 20_000;

    private static final int MOST_VALUES = 2_000_000;
    private static final int MOST_LISTED = 12;

    private record Learnt(String what, InformationValue value) {}

    /** One choice, the regret of its usual variant, and what has been worked out for it. */
    private record Part(Choice choice, Regret usual, List<Learnt> singles) {
        /** If one variant is best in every draw, no knowledge could change the choice. */
        boolean isOpen() {
            return usual.chanceBest() < 1;
        }

        /** Otherwise a variant's outcome follows from the parameters, and the best in each draw is known exactly. */
        boolean hasLuck() {
            return choice.options().stream().map(choice::variant).anyMatch(SharedDraws::leavesChance);
        }
    }

    private final List<Part> parts = new ArrayList<>();

    void add(Choice choice, Regret usual) {
        parts.add(new Part(choice, usual, new ArrayList<>()));
    }

    Exhibit exhibit(Results results, List<Integer> group) {
        List<Part> open = parts.stream().filter(Part::isOpen).toList();
        Map<String, double[]> parameters = open.isEmpty() ? Map.of() : parameters(results, group);
        int draws = parameters.values().stream()
                .mapToInt(values -> values.length)
                .min()
                .orElse(0);
        parameters.forEach((name, values) -> {
            CrossFittedRegression regression = new CrossFittedRegression(List.of(values));
            open.forEach(part -> part.singles().add(new Learnt(name, value(part, regression, draws))));
        });
        CrossFittedRegression joint = parameters.size() > 1 && open.stream().anyMatch(Part::hasLuck)
                ? new CrossFittedRegression(List.copyOf(parameters.values()))
                : null;
        List<List<String>> rows = new ArrayList<>();
        for (Part part : parts) {
            InformationValue hindsight =
                    new InformationValue(part.usual().mean(), 1 - part.usual().chanceBest());
            part.singles()
                    .sort(Comparator.comparingDouble(
                            each -> -each.value().gain().mean()));
            InformationValue all = hindsight;
            if (part.isOpen() && part.hasLuck()) {
                all = joint == null
                        ? part.singles().get(0).value()
                        : atLeast(
                                value(part, joint, draws), part.singles().get(0).value());
                rows.add(row(part, new Learnt(HINDSIGHT, hindsight)));
            }
            rows.add(row(part, new Learnt(ALL, all)));
            // The exact value of a lone parameter is better than its regression.
            List<Learnt> singles = parameters.size() == 1 && part.isOpen()
                    ? List.of(new Learnt(part.singles().get(0).what(), all))
                    : part.singles();
            singles.stream().limit(MOST_LISTED).forEach(each -> rows.add(row(part, each)));
        }
        return new Exhibit(
                "The value of learning",
                note(open, parameters.size(), draws),
                List.of("outcome", "best mean", "if you knew", "gain", "95% interval", "choice changes"),
                rows);
    }

    private static InformationValue value(Part part, CrossFittedRegression regression, int draws) {
        return InformationValue.of(part.choice(), part.usual().option(), regression, draws);
    }

    /** Who knows all may use one alone. The best of many estimates is lucky, so it counts only if it is clearly above 0. */
    private static InformationValue atLeast(InformationValue joint, InformationValue single) {
        return single.gain().low() > 0 && single.gain().mean() > joint.gain().mean() ? single : joint;
    }

    /** The values of each parameter that any of the variants draws, in the draws that the regressions use. */
    private static Map<String, double[]> parameters(Results results, List<Integer> group) {
        List<Variant> variants = results.scenario().variants();
        Map<String, Integer> drawnBy = new LinkedHashMap<>();
        group.forEach(v -> variants.get(v).draws().forEach(draw -> drawnBy.putIfAbsent(draw.name(), v)));
        int draws = group.stream()
                .mapToInt(v -> variants.get(v).simulation().replicates())
                .reduce(Math.min(MOST_DRAWS, Math.max(100, MOST_VALUES / drawnBy.size())), Math::min);
        Map<String, double[]> values = new LinkedHashMap<>();
        drawnBy.forEach((name, v) -> values.put(
                name, results.outcome(v, variants.get(v).outcomes().names().indexOf(name), new Span(0, draws))));
        return values;
    }

    private static List<String> row(Part part, Learnt learnt) {
        Estimate gain = learnt.value().gain();
        return List.of(
                part.choice().outcome(),
                part.choice().variant(part.usual().option()).name(),
                learnt.what(),
                gain.show(gain.mean()),
                RobustnessReport.interval(gain),
                Double.isNaN(learnt.value().chanceOfChange())
                        ? "no clear gain"
                        : Comparison.percent(learnt.value().chanceOfChange()));
    }

    private static String note(List<Part> open, int parameters, int draws) {
        return "By how much the mean improves if the variant is chosen after learning a parameter (EVPPI), or all of them (EVPI)."
                + " Estimates by regression err low, the more so with few replicates."
                + (open.stream().anyMatch(Part::hasLuck)
                        ? " Hindsight also knows each epidemic's luck, which no study could tell."
                        : "")
                + (parameters > MOST_LISTED
                        ? String.format(
                                Locale.ROOT, " These are the best %d of %,d parameters.", MOST_LISTED, parameters)
                        : "")
                + (open.stream().anyMatch(part -> part.choice().draws() > draws)
                        ? String.format(Locale.ROOT, " The regressions use the first %,d replicates.", draws)
                        : "");
    }
}
