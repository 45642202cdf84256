package io.epiloop.analysis.internal.study;

import io.epiloop.analysis.Span;
import io.epiloop.analysis.Study;
import io.epiloop.engine.SimulationException;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Runs the trials of a search. Their seeds come from the scenario's and differ from it, so the final run is on fresh ones. */
public final class Trials {
    /** A variant, by position, with some parameters changed. */
    record Candidate(int variant, Map<String, Double> parameters) {}

    /** What to simulate, and the positions of the outcomes that are wanted of it. */
    record Trial(Supplier<Variant> variant, List<Integer> watched) {}

    private final Scenario scenario;
    private final Study.Lab lab;
    private int count;

    public Trials(Scenario scenario, Study.Lab lab) {
        this.scenario = scenario;
        this.lab = lab;
    }

    Variant variant(int position) {
        return scenario.variants().get(position);
    }

    public boolean hasRun() {
        return count > 0;
    }

    long seed(int number) {
        return SplitMix.key(SplitMix.key(scenario.seed(), -1), number);
    }

    /** One round, on common random numbers. Returns the values by candidate, outcome and replicate. */
    List<double[][]> run(
            List<Candidate> candidates,
            List<String> outcomes,
            long seed,
            int replicates,
            String stage,
            long replicatesAfter) {
        List<Trial> trials = new ArrayList<>();
        for (Candidate candidate : candidates) {
            Variant variant = variant(candidate.variant());
            trials.add(new Trial(
                    () -> with(variant, candidate.parameters()).asTrial(seed, replicates),
                    outcomes.stream().map(variant.outcomes().names()::indexOf).toList()));
        }
        return run(trials, replicates, stage, replicatesAfter);
    }

    /** One round of variants that are ready to run. */
    List<double[][]> run(List<Trial> trials, int replicates, String stage, long replicatesAfter) {
        List<Study.Task> tasks = new ArrayList<>();
        for (Trial trial : trials) {
            tasks.add(new Study.Task(
                    scenario.variants().size() + count++,
                    trial.variant(),
                    new Span(0, replicates),
                    trial.watched(),
                    true));
        }
        lab.run(new Study.Round(
                tasks, stage, (long) replicates * tasks.size() + replicatesAfter + scenario.replicates()));
        return tasks.stream()
                .map(task -> task.watched().stream()
                        .map(outcome -> lab.values(task.id(), outcome, replicates))
                        .toArray(double[][]::new))
                .toList();
    }

    Conclusion.Builder conclusion(Map<String, Double> parameters) {
        Conclusion.Builder conclusion = Conclusion.newBuilder().setTrials(count);
        parameters.forEach(
                (name, value) -> conclusion.addParametersBuilder().setName(name).setValue(value));
        return conclusion;
    }

    public static Variant with(Variant variant, Map<String, Double> parameters) {
        try {
            return variant.withParameters(parameters);
        } catch (InvalidScenarioException e) {
            throw new SimulationException("the search tried " + describe(parameters) + ", where "
                    + e.problems().get(0) + "; choose bounds within which every value is allowed");
        }
    }

    public static String describe(Map<String, Double> parameters) {
        return parameters.entrySet().stream()
                .map(each -> each.getKey() + " = " + Numbers.text(each.getValue()))
                .collect(Collectors.joining(", "));
    }
}
