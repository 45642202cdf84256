package io.epiloop.runs.internal.cost;

import io.epiloop.analysis.internal.forecast.Forecast;
import io.epiloop.analysis.internal.forecast.ForecastText;
import io.epiloop.analysis.internal.forecast.Forecaster;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.Optional;

/** What the forecast of a scenario means for its run on a server. */
record CostReview(Scenario scenario, Forecast forecast) {
    private static final double PILOT_SECONDS = 2.5;
    private static final double COSTLY_SECONDS = 60;

    /** A forecast is usually right within a factor of 3, so a run that is this far beyond its limit has no chance. */
    private static final double HOPELESS = 1000;

    /** The pilot shares the heap of scenario-service, so a larger model is judged by its size alone. */
    private static final double MOST_LINKS = 2e6;

    private static final int MOST_TRANSITIONS = 5000;

    static CostReview of(Scenario scenario) throws InterruptedException {
        return new CostReview(
                scenario,
                scenario.variants().stream().allMatch(CostReview::fitsThePilot)
                        ? Forecaster.forecast(
                                scenario, Controller.near(Policies.GROUPED), EngineOptions.DEFAULT, PILOT_SECONDS)
                        : Forecaster.untimed(scenario));
    }

    private static boolean fitsThePilot(Variant variant) {
        return variant.model() instanceof NetworkModel network
                ? network.population() * Math.max(10, network.society().degree()) <= MOST_LINKS
                : ((CompartmentModel) variant.model()).transitions().size() <= MOST_TRANSITIONS;
    }

    /** A failure of the pilot is left for the run to report. */
    Optional<String> warning() {
        boolean isWorthSaying = forecast.cost().seconds() >= COSTLY_SECONDS
                || forecast.passesWorkLimit()
                || !forecast.advice().isEmpty();
        return forecast.failure() == null && isWorthSaying
                ? Optional.of(new ForecastText(scenario, forecast).describe().replace('\n', ' '))
                : Optional.empty();
    }

    /**
     * Why the run need not go on to the work limit, which would take each worker minutes. The pilot knows neither what an external
     * controller would do nor what a search would find, so it does not judge those runs.
     */
    Optional<String> certainFailure() {
        boolean isForeseeable = forecast.failure() == null
                && forecast.cost().basis().knowsEvents()
                && scenario.question().search() == null
                && scenario.variants().stream()
                        .flatMap(variant -> variant.policies().stream())
                        .allMatch(policy -> policy.external() == null);
        double limit = scenario.variants().stream()
                .mapToDouble(variant -> variant.simulation().maxSteps())
                .max()
                .orElseThrow();
        double steps = forecast.cost().events() / (double) scenario.replicates();
        return isForeseeable && steps > HOPELESS * limit
                ? Optional.of("a pilot expects about " + Numbers.text(Numbers.rounded(steps, 1))
                        + " steps in a replicate, far beyond the work limit of " + Numbers.text(limit)
                        + " (simulation.max_steps); the model may be exploding, or be one for method leap")
                : Optional.empty();
    }
}
