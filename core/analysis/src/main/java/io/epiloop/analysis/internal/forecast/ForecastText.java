package io.epiloop.analysis.internal.forecast;

import io.epiloop.analysis.internal.study.FitSearch;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;

/** Words a scenario's forecast, in the same way for the commands and the server. */
public record ForecastText(Scenario scenario, Forecast forecast) {
    /** Any warning and each piece of advice has a line of its own. */
    public String describe() {
        double events = forecast.cost().events();
        StringBuilder text = new StringBuilder("Rough cost")
                .append(assumption())
                .append(": ")
                .append(
                        events >= 1 && events < 1e18
                                ? Quantities.count((long) Numbers.rounded(events, 2), "event") + ", "
                                : "")
                .append(Quantities.duration(forecast.cost().seconds()))
                .append(" of one core.");
        if (scenario.hasFit() && forecast.failure() == null) {
            text.append(FitCost.describe(FitSearch.work(scenario)));
        }
        if (scenario.question().search() != null) {
            text.append(
                    forecast.trialSeconds() > 0
                            ? " That includes about " + Quantities.duration(forecast.trialSeconds())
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
            case TIMED, COUNTED -> "";
            case UNCHECKED_EPIDEMIC -> isNetwork ? " if everyone is infected" : " if no lever moves";
            case GUESSED -> isNetwork ? " if everyone is infected, not timed" : ", not timed";
        };
    }

    private String advice(Forecast.Advice advice) {
        boolean isForAll = scenario.variants().stream()
                .allMatch(variant -> variant.simulation().method() == advice.method());
        return "Method " + advice.method().key() + " would take about " + Quantities.duration(advice.seconds())
                + " where " + advice.alternative().name() + " would take about "
                + Quantities.duration(advice.quickerSeconds()) + ". Write "
                + advice.alternative().lines() + " under simulation"
                + (isForAll ? "" : " in those variants")
                + (advice.alternative().dropsTolerance() ? ", and remove 'tolerance'," : "") + " to switch.";
    }
}
