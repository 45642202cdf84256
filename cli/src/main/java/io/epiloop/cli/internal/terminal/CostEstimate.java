package io.epiloop.cli.internal.terminal;

import io.epiloop.analysis.internal.forecast.Forecast;
import io.epiloop.analysis.internal.forecast.ForecastText;
import io.epiloop.analysis.internal.forecast.Forecaster;
import io.epiloop.analysis.internal.forecast.Quantities;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.Scenario;
import java.util.stream.Collectors;

/** Says what a scenario would run and what that would cost, with advice if another method would be far quicker. */
public record CostEstimate(Scenario scenario, Forecast forecast) {
    private static final double LONGEST_PILOT_SECONDS = 2.5;
    private static final double SHORTEST_PILOT_SECONDS = 1.2;
    private static final double SECONDS_WITH_READING = 3.3;

    public static CostEstimate of(Scenario scenario, EngineOptions options) throws InterruptedException {
        return of(scenario, options, LONGEST_PILOT_SECONDS);
    }

    /**
     * For a command that should answer within a few seconds. A model that was slow to read gets a shorter pilot, or none
     * if its steps are fixed, because its size then says more than so short a pilot.
     */
    public static CostEstimate prompt(Scenario scenario, double readingSeconds) throws InterruptedException {
        boolean hasFixedSteps = scenario.variants().stream()
                .allMatch(variant -> variant.simulation().stepDays() > 0);
        int cores = Runtime.getRuntime().availableProcessors();
        return of(scenario, EngineOptions.DEFAULT, pilotSeconds(readingSeconds, cores, hasFixedSteps));
    }

    /** In the pilot's own processor time. On a single core the user waits twice as long, because the JVM's compiler takes half. */
    static double pilotSeconds(double readingSeconds, int cores, boolean hasFixedSteps) {
        double left = (SECONDS_WITH_READING - readingSeconds) / (cores == 1 ? 2 : 1);
        if (left < SHORTEST_PILOT_SECONDS) {
            return hasFixedSteps ? 0 : SHORTEST_PILOT_SECONDS;
        }
        return Math.min(LONGEST_PILOT_SECONDS, left);
    }

    private static CostEstimate of(Scenario scenario, EngineOptions options, double seconds)
            throws InterruptedException {
        return new CostEstimate(
                scenario, Forecaster.forecast(scenario, Controller.near(Policies.GROUPED), options, seconds));
    }

    /** For a command that goes on to run the scenario, and so reports a failure itself. */
    public String beforeRun() {
        return heading() + (forecast.failure() == null ? "\n" + new ForecastText(scenario, forecast).describe() : "");
    }

    public String describe() {
        return forecast.failure() == null
                ? beforeRun()
                : heading() + "\nThe run " + (scenario.question().search() == null ? "would" : "may")
                        + " fail, as its pilot did: " + Terminal.printable(forecast.failure());
    }

    private String heading() {
        String methods = scenario.variants().stream()
                .map(variant -> variant.simulation().method().key())
                .distinct()
                .collect(Collectors.joining(" and "));
        return Terminal.printable(scenario.name()) + ": "
                + Quantities.count(scenario.variants().size(), "variant") + ", "
                + Quantities.count(scenario.replicates(), "replicate") + " in all, method " + methods + ", seed "
                + scenario.seed() + ".";
    }
}
