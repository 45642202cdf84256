package io.epiloop.analysis.internal.study;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.resolve.VariantTemplate;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes the trials of one variant, each with its own values of the parameters that are searched. */
public final class Trials {
    private final Variant variant;
    private final List<String> freeParameters;
    private final List<Integer> watched;
    private @Nullable VariantTemplate template;

    Trials(Variant variant, List<String> freeParameters, List<String> outcomes) {
        this.variant = variant;
        this.freeParameters = freeParameters;
        this.watched = positions(variant, outcomes);
    }

    TrialRound.Trial at(Map<String, Double> parameters, long seed, int replicates) {
        return new TrialRound.Trial(
                () -> explainingRefusal(parameters, () -> template().bind(parameters))
                        .asTrial(seed, replicates),
                watched);
    }

    /** The model is compiled once, when the first trial is built. */
    private synchronized VariantTemplate template() {
        if (template == null) {
            template = VariantTemplate.of(variant, freeParameters);
        }
        return template;
    }

    static List<Integer> positions(Variant variant, List<String> outcomes) {
        return outcomes.stream().map(variant.outcomes().names()::indexOf).toList();
    }

    /** A seed for trials. It differs from the scenario's, so the variants later run on random numbers that no search has seen. */
    static long seed(Scenario scenario, int number) {
        return SplitMix.key(SplitMix.key(scenario.seed(), -1), number);
    }

    static Conclusion.Builder conclusion(Map<String, Double> parameters) {
        Conclusion.Builder conclusion = Conclusion.newBuilder();
        parameters.forEach(
                (name, value) -> conclusion.addParametersBuilder().setName(name).setValue(value));
        return conclusion;
    }

    /** Throws a {@link SimulationException} if the variant does not allow the values. */
    public static Variant with(Variant variant, Map<String, Double> parameters) {
        return explainingRefusal(parameters, () -> variant.withParameters(parameters));
    }

    private static Variant explainingRefusal(Map<String, Double> parameters, Supplier<Variant> variant) {
        try {
            return variant.get();
        } catch (InvalidScenarioException e) {
            throw new SimulationException("the search tried " + describe(parameters) + ", where "
                    + e.problems().get(0) + "; choose bounds within which every value is allowed");
        }
    }

    /** For a message: "beta = 0.3, gamma = 0.1". */
    public static String describe(Map<String, Double> parameters) {
        return parameters.entrySet().stream()
                .map(each -> each.getKey() + " = " + Numbers.text(each.getValue()))
                .collect(Collectors.joining(", "));
    }
}
