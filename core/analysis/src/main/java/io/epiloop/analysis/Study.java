package io.epiloop.analysis;

import io.epiloop.analysis.internal.statistics.StoppingRule;
import io.epiloop.analysis.internal.study.FinerRowsCheck;
import io.epiloop.analysis.internal.study.Optimiser;
import io.epiloop.analysis.internal.study.RootSearch;
import io.epiloop.analysis.internal.study.Trials;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * What a run does, in rounds: the trials of any search, a check on finer rows, the variants, then more replicates until any precision is met.
 * Each round is a pure function of the scenario and the outcomes of the rounds before. So a service that has stored those
 * outcomes finds its place again by going through the study from its start.
 */
public final class Study {
    /**
     * Some replicates of a variant, or of a trial, which has an id after the variants' and is in no result.
     *
     * @param variant made on demand, because most rounds are only gone through
     * @param watched the outcomes that the study will ask for
     */
    public record Task(int id, Supplier<Variant> variant, Span span, List<Integer> watched, boolean isTrial) {
        /** For a message. */
        public String nameOf(Variant made) {
            return isTrial && !made.swept().isEmpty()
                    ? made.name() + " with " + Trials.describe(made.swept())
                    : made.name();
        }
    }

    /**
     * Tasks that may run at once.
     *
     * @param stage in words; empty for a plain run
     * @param replicatesLeft a forecast, with this round
     */
    public record Round(List<Task> tasks, String stage, long replicatesLeft) {}

    /** Where the rounds are simulated. Any method may throw to put the study off. */
    public interface Lab {
        void run(Round round);

        /** A watched outcome of the first replicates of a task that has run. */
        double[] values(int id, int outcome, int count);

        /** After a search or a check, and before any variant runs. */
        void found(Conclusion conclusion);

        /** Once the replicates for a precision are all in. */
        void settled(Conclusion conclusion);
    }

    private Study() {}

    /** Throws a {@link SimulationException} if a search cannot succeed. */
    public static Conclusion conduct(Scenario scenario, Lab lab) {
        Trials trials = new Trials(scenario, lab);
        Conclusion conclusion = search(scenario, trials);
        Scenario found = concluded(scenario, conclusion);
        conclusion = conclusion.toBuilder()
                .addAllWarnings(FinerRowsCheck.warnings(found, trials))
                .build();
        if (trials.hasRun()) {
            lab.found(conclusion);
        }
        List<Integer> replicates = runVariants(found.variants(), lab);
        if (scenario.hasPrecision()) {
            conclusion = conclusion.toBuilder().addAllReplicates(replicates).build();
            lab.settled(conclusion);
        }
        return conclusion;
    }

    /** The scenario with the parameters that were found, and the replicates that were needed. */
    public static Scenario concluded(Scenario scenario, Conclusion conclusion) {
        List<Variant> variants = new ArrayList<>(scenario.variants());
        Question.Search search = scenario.question().search();
        if (search != null && conclusion.getParametersCount() > 0) {
            variants.set(search.variant(), Trials.with(variants.get(search.variant()), parameters(conclusion)));
        }
        for (int v = 0; v < conclusion.getReplicatesCount(); v++) {
            variants.set(v, variants.get(v).withReplicates(conclusion.getReplicates(v)));
        }
        return scenario.with(variants);
    }

    /** Those that a search has found, in the order in which the scenario lists them. */
    public static Map<String, Double> parameters(Conclusion conclusion) {
        Map<String, Double> values = new LinkedHashMap<>();
        conclusion.getParametersList().forEach(parameter -> values.put(parameter.getName(), parameter.getValue()));
        return values;
    }

    private static Conclusion search(Scenario scenario, Trials trials) {
        Question.Search search = scenario.question().search();
        if (search instanceof Question.Solve solve) {
            return new RootSearch(solve, trials).solve();
        }
        return search instanceof Question.Optimise optimise
                ? new Optimiser(optimise, trials).optimise()
                : Conclusion.getDefaultInstance();
    }

    private static List<Integer> runVariants(List<Variant> variants, Lab lab) {
        int[] done = new int[variants.size()];
        List<Task> tasks = IntStream.range(0, done.length)
                .mapToObj(v -> task(variants, v, 0, variants.get(v).simulation().replicates()))
                .toList();
        for (String stage = ""; !tasks.isEmpty(); stage = "adding replicates for the precision") {
            lab.run(new Round(
                    tasks,
                    stage,
                    tasks.stream().mapToLong(task -> task.span().count()).sum()));
            tasks.forEach(task -> done[task.id()] = task.span().end());
            tasks = tasks.stream()
                    .filter(task -> !task.watched().isEmpty())
                    .map(task -> task(
                            variants,
                            task.id(),
                            done[task.id()],
                            StoppingRule.replicatesWanted(
                                    variants.get(task.id()),
                                    lab.values(task.id(), task.watched().get(0), done[task.id()]))))
                    .filter(task -> task.span().count() > 0)
                    .toList();
        }
        return Arrays.stream(done).boxed().toList();
    }

    private static Task task(List<Variant> variants, int v, int first, int end) {
        Variant variant = variants.get(v);
        Simulation.Precision precision = variant.simulation().precision();
        List<Integer> watched = precision == null
                ? List.of()
                : List.of(variant.outcomes().names().indexOf(precision.outcome()));
        return new Task(v, () -> variant, new Span(first, end - first), watched, false);
    }
}
