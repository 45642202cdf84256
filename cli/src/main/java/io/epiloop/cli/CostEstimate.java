package io.epiloop.cli;

import io.epiloop.analysis.internal.forecast.Forecast;
import io.epiloop.analysis.internal.forecast.Forecaster;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import java.util.stream.Collectors;

/** Says what a scenario would run and what that would cost, with advice if another method would be far quicker. */
record CostEstimate(Scenario scenario, Forecast forecast) {
    private static final double LONGEST_PILOT_SECONDS = 2.5;
    private static final double SHORTEST_PILOT_SECONDS = 1.2;
    private static final double SECONDS_WITH_READING = 3.3;

    static CostEstimate of(Scenario scenario, EngineOptions options) throws InterruptedException {
        return of(scenario, options, LONGEST_PILOT_SECONDS);
    }

    /**
     * For a command that should answer within a few seconds. A model that was slow to read gets a shorter pilot, or none
     * if its steps are fixed, because its size then says more than so short a pilot.
     */
    static CostEstimate prompt(Scenario scenario, double readingSeconds) throws InterruptedException {
        double left = SECONDS_WITH_READING - readingSeconds;
        if (left < SHORTEST_PILOT_SECONDS) {
            boolean hasFixedSteps = scenario.variants().stream()
                    .allMatch(variant -> variant.simulation().stepDays() > 0);
            left = hasFixedSteps ? 0 : SHORTEST_PILOT_SECONDS;
        }
        return of(scenario, EngineOptions.DEFAULT, Math.min(LONGEST_PILOT_SECONDS, left));
    }

    private static CostEstimate of(Scenario scenario, EngineOptions options, double seconds)
            throws InterruptedException {
        return new CostEstimate(
                scenario, Forecaster.forecast(scenario, Controller.near(Policies.GROUPED), options, seconds));
    }

    /** For a command that goes on to run the scenario, and so reports a failure itself. */
    String beforeRun() {
        return heading() + (forecast.failure() == null ? "\n" + cost() : "");
    }

    String describe() {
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
                + Terminal.count(scenario.variants().size(), "variant") + ", "
                + Terminal.count(scenario.replicates(), "replicate") + " in all, method " + methods + ", seed "
                + scenario.seed() + ".";
    }

    private String cost() {
        double events = forecast.cost().events();
        StringBuilder text = new StringBuilder("Rough cost")
                .append(assumption())
                .append(": ")
                .append(
                        events >= 1 && events < 1e18
                                ? Terminal.count((long) Numbers.rounded(events, 2), "event") + ", "
                                : "")
                .append(Terminal.duration(forecast.cost().seconds()))
                .append(" of one core.");
        if (scenario.question().search() != null) {
            text.append(
                    forecast.trialSeconds() > 0
                            ? " That includes about " + Terminal.duration(forecast.trialSeconds())
                                    + " for the trials of the search."
                            : " The trials of the search come on top.");
        }
        if (scenario.hasPrecision()) {
            text.append(" The precision may add replicates.");
        }
        if (scenario.variants().stream()
                .flatMap(variant -> variant.policies().stream())
                .anyMatch(policy -> policy.external() != null)) {
            text.append(" That is with the external controller's levers as they start, and without its own time.");
        }
        if (forecast.passesWorkLimit()) {
            text.append("\nA replicate would pass the work limit (simulation.max_steps), and then the run fails.")
                    .append(" The model may be exploding.");
        }
        forecast.advice().forEach(advice -> text.append('\n').append(advice(advice)));
        return text.toString();
    }

    private String assumption() {
        boolean isNetwork = scenario.variants().stream().anyMatch(variant -> variant.model() instanceof NetworkModel);
        return switch (forecast.cost().basis()) {
            case TIMED -> "";
            case UNCHECKED_EPIDEMIC -> isNetwork ? " if everyone is infected" : " if no lever moves";
            case GUESSED -> isNetwork ? " if everyone is infected, not timed" : ", not timed";
        };
    }

    private String advice(Forecast.Advice advice) {
        boolean isForAll = scenario.variants().stream()
                .allMatch(variant -> variant.simulation().method() == advice.method());
        return "Method " + advice.method().key() + " would take about " + Terminal.duration(advice.seconds())
                + " where " + advice.alternative().name() + " would take about "
                + Terminal.duration(advice.quickerSeconds()) + ". Write "
                + advice.alternative().lines() + " under simulation"
                + (isForAll ? "" : " in those variants")
                + (advice.alternative().dropsTolerance() ? ", and remove 'tolerance'," : "") + " to switch.";
    }
}
