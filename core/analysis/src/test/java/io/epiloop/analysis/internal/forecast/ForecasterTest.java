package io.epiloop.analysis.internal.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epiloop.analysis.Span;
import io.epiloop.analysis.internal.forecast.FakePilot.Replicate;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.CostModel;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each test but the last runs on a fake clock, so the true cost is known and nothing depends on this machine's speed. */
class ForecasterTest {
    private static final double BUDGET = 2.5;

    private static final Scenario SIR = Scenario.read("""
            version: 1
            parameters: {beta: 0.3, gamma: 0.2}
            model:
              compartments: {S: 1e7, I: 10, R: 0}
              levers: {lockdown: 0}
              transitions: {infection: S -> I @ beta * (1 - lockdown) * S * I / 1e7, recovery: I -> R @ gamma * I}
            policies: [{type: on_off, signal: I, on_above: 1000, off_below: 100, lever: lockdown, high: 0.9}]
            outcomes: {infected: final(R)}
            simulation: {days: 365, replicates: 1000, seed: 1}
            """);

    private static final String BINOMIAL = "simulation: {method: binomial, step: 0.25}";

    private static Forecast forecast(FakePilot pilot, String... patches) {
        Scenario scenario = SIR;
        for (String patch : patches) {
            scenario = scenario.patched(patch);
        }
        return new Forecaster(scenario, pilot, true, BUDGET).run();
    }

    private static FakePilot costing(double seconds) {
        return new FakePilot((variant, index) -> new Replicate(seconds, 1e5));
    }

    private static FakePilot costing(Map<Method, Double> seconds) {
        return new FakePilot((variant, index) ->
                new Replicate(seconds.get(variant.simulation().method()), 1e5));
    }

    private static void assertSeconds(Forecast forecast, double expected) {
        assertThat(forecast.cost().seconds()).isCloseTo(expected, withinPercentage(5));
        assertThat(forecast.cost().basis()).isEqualTo(Cost.Basis.TIMED);
    }

    @Test
    void aShortRunHasAShortPilot() {
        FakePilot pilot = costing(1e-4);
        assertSeconds(forecast(pilot), 0.1);
        assertThat(pilot.now()).isLessThan(0.1);
    }

    @Test
    void coldCodeDoesNotCount() {
        FakePilot pilot = costing(0.01);
        pilot.coldUntil = 1;
        assertSeconds(forecast(pilot, BINOMIAL), 10);
    }

    /** The true cost is that of the cost model, and the cold code takes 50 times as long. */
    @Test
    void vectorCodeThatIsNeverCompiledDuringThePilotDoesNotInflateTheForecast() {
        CostModel.Guess guess = CostModel.guess(SIR.variants().get(0));
        double seconds = guess.seconds() * 1e5 / guess.events();
        FakePilot pilot = costing(seconds);
        pilot.coldUntil = 100;
        Cost cost = forecast(pilot).cost();
        assertThat(cost.seconds() / (1000 * seconds)).isBetween(1 / 3.0, 3.0);
        assertThat(cost.basis()).isNotEqualTo(Cost.Basis.TIMED);
        assertThat(pilot.now()).as("it waits for the compiler").isGreaterThan(BUDGET / 2);
    }

    @Test
    void theVectorPathDoesNotSpeedUpThePolicies() {
        FakePilot pilot = costing(0.07);
        pilot.decidingShare = 0.9;
        assertSeconds(
                forecast(pilot, BINOMIAL, "simulation: {step: 0.001}"),
                63 + 7 / CostModel.SPEED_UP_OF_DRAWS + CostModel.WARM_UP_OF_DRAWS_SECONDS);
    }

    @Test
    void thePilotGoesOnWhileTheCostIsFalling() {
        FakePilot pilot = costing(1e-3);
        pilot.slowness = time -> Math.max(1, 40 * Math.exp(-2.3 * time));
        assertThat(forecast(pilot, "simulation: {method: leap}").cost().seconds())
                .isBetween(1.0, 2.0);
    }

    @Test
    void aReplicateThatOutlastsThePilotIsExtrapolatedOverItsDays() {
        FakePilot pilot = costing(60);
        pilot.setUpSeconds = 0.5;
        assertSeconds(forecast(pilot, BINOMIAL), 60_000);
        assertThat(pilot.now()).isLessThan(BUDGET + 0.01);
        assertThat(pilot.spans).as("one set-up, with full lanes").containsExactly(new Span(0, 16));
    }

    @Test
    void drawsAreTimedOnThePlainPathAndScaledForALongRun() {
        assertSeconds(
                forecast(costing(0.07), BINOMIAL, "simulation: {step: 0.001}"),
                70 / CostModel.SPEED_UP_OF_DRAWS + CostModel.WARM_UP_OF_DRAWS_SECONDS);
    }

    @Test
    void aLapThatGetsNowhereIsNotTakenForAShortRun() {
        FakePilot pilot = costing(60);
        pilot.days = share -> 0;
        assertThat(forecast(pilot, "simulation: {method: leap}").cost().basis()).isEqualTo(Cost.Basis.GUESSED);
        assertThat(pilot.now()).isGreaterThan(BUDGET / 2);
    }

    /** The early days are almost free, and without its lockdown the epidemic would have a hundred times the events. */
    @Test
    void eventsAreExtrapolatedAlongTheCourseInClosedLoop() {
        FakePilot pilot = costing(Map.of(Method.EXACT, 0.5, Method.LEAP, 1e-3));
        pilot.days = share -> Math.pow(share, 0.1);
        Forecast forecast = forecast(pilot);
        assertSeconds(forecast, 500);
        assertThat(forecast.cost().events()).isCloseTo(1e8, withinPercentage(1));
    }

    @Test
    void withNoCourseTheForecastSaysThatItLeavesOutThePolicies() {
        Forecast forecast = forecast(costing(5));
        assertThat(forecast.cost().basis()).isEqualTo(Cost.Basis.UNCHECKED_EPIDEMIC);
    }

    @Test
    void replicatesThatDieOutEarlyDoNotHideThoseThatTakeOff() {
        FakePilot pilot = new FakePilot((variant, index) -> new Replicate(index % 8 == 7 ? 0.04 : 1e-6, 0));
        assertThat(forecast(pilot, "simulation: {method: leap}").cost().seconds())
                .isCloseTo(5, withinPercentage(30));
    }

    @Test
    void eachVariantCountsByItsOwnCostAndReplicates() {
        FakePilot pilot =
                new FakePilot((variant, index) -> new Replicate(variant.name().equals("slow") ? 1e-3 : 1e-5, 0));
        assertSeconds(
                forecast(
                        pilot,
                        "simulation: {method: leap}",
                        "variants: {quick: {}, slow: {simulation: {replicates: 50000}}}"),
                50.01);
    }

    @Test
    void theSampleOfASweepCoversItsInnerAxis() {
        String twelve =
                IntStream.rangeClosed(1, 12).mapToObj(i -> "" + i / 100.0).collect(Collectors.joining(", "));
        Scenario sweep = SIR.patched("sweep: {beta: [" + twelve + "], gamma: [0.1, 0.2, 0.3]}");
        assertThat(Job.ofVariants(sweep).stream()
                        .map(job -> job.variant().swept().get("gamma")))
                .hasSize(12)
                .contains(0.1, 0.2, 0.3);
        assertThat(Job.ofVariants(sweep).stream().mapToDouble(Job::weight).sum())
                .isEqualTo(36_000);
    }

    /** Twelve points in each of 10 generations run 100 replicates, and 8 finalists run 800. */
    @Test
    void theTrialsOfASearchAreIncluded() {
        Forecast forecast = forecast(
                costing(1e-3),
                "simulation: {method: leap}",
                "optimise: {parameters: {beta: {min: 0.2, max: 0.4}}, minimise: infected, replicates: 100, generations: 10}");
        assertThat(forecast.trialSeconds()).isCloseTo(12 + 6.4, withinPercentage(5));
        assertSeconds(forecast, forecast.trialSeconds() + 1);
    }

    @Test
    void anExternalControllerIsNotAsked() {
        FakePilot pilot = costing(1e-4);
        forecast(
                pilot,
                "policies: [{type: external, controller: agent, signals: {sick: I}, levers: {lockdown: {min: 0, max: 1}}}]");
        assertThat(pilot.variants)
                .isNotEmpty()
                .allMatch(variant -> variant.policies().isEmpty());
    }

    @Test
    void aFailureEndsThePilotAndIsReported() {
        Forecast forecast = forecast(new FakePilot((variant, index) -> {
            throw new SimulationException(index, 3, "the rate is negative");
        }));
        assertThat(forecast.failure()).contains("base", "the rate is negative");
        assertThat(forecast.advice()).isEmpty();
    }

    @Test
    void anExplosiveModelPassesTheWorkLimitAndGetsNoAdviceThatWouldFail() {
        Forecast forecast = forecast(
                new FakePilot((variant, index) -> {
                    if (variant.simulation().method() != Method.EXACT) {
                        throw new SimulationException(index, 300, "the model grows without bound");
                    }
                    return new Replicate(1e9, 1e17);
                }),
                "model: {transitions: {birth: I -> 2 I @ 0.4 * I}}");
        assertThat(forecast.passesWorkLimit()).isTrue();
        assertThat(forecast.advice()).isEmpty();
    }

    @Test
    void onlyAMethodThatIsMuchQuickerIsNamed() {
        assertThat(forecast(costing(Map.of(Method.EXACT, 0.1, Method.LEAP, 0.05, Method.BINOMIAL, 0.002)))
                        .advice())
                .singleElement()
                .satisfies(advice -> {
                    // A quarter of a day lets 5% of I recover, and half a day 10%.
                    assertThat(advice.alternative().lines()).isEqualTo("'method: binomial' and 'step: 0.5'");
                    assertThat(advice.seconds()).isCloseTo(100, withinPercentage(5));
                    assertThat(advice.quickerSeconds()).isCloseTo(2, withinPercentage(5));
                });
    }

    @Test
    void aFaithfulMethodThatIsQuickEnoughEndsTheAdviceAndAShortRunGetsNone() {
        assertThat(forecast(costing(Map.of(Method.EXACT, 0.1, Method.LEAP, 0.002)))
                        .advice())
                .extracting(advice -> advice.alternative().lines())
                .containsExactly("'method: leap'");
        assertThat(forecast(costing(Map.of(Method.EXACT, 0.005))).advice()).isEmpty();
    }

    @Test
    void theLinesThatAreAdvisedMakeAValidScenario() {
        Forecast forecast = forecast(
                costing(Map.of(Method.LEAP, 0.1, Method.BINOMIAL, 0.002)),
                "simulation: {method: leap, tolerance: 0.01, report_every: 0.3}");
        Alternative binomial = forecast.advice().get(0).alternative();
        assertThat(binomial.settings()).containsEntry("step", "0.1");
        assertThat(binomial.dropsTolerance()).isTrue();
    }

    @Test
    void aLargeDenseModelIsToldOfTheSparseAlgorithm() {
        String exits = IntStream.range(0, 70)
                .mapToObj(i -> "exit" + i + ": R -> @ R / 1e4")
                .collect(Collectors.joining(", "));
        FakePilot pilot = new FakePilot(
                (variant, index) -> new Replicate(variant.simulation().isSparse() ? 0.002 : 0.1, 1e5));
        assertThat(forecast(pilot, "{model: {transitions: {" + exits + "}}, simulation: {algorithm: dense}}")
                        .advice())
                .extracting(advice -> advice.alternative().lines())
                .containsExactly("'algorithm: sparse'");
    }

    @Test
    void theRealPilotCountsTheEventsOfAWholeLapAndStopsOneThatIsOverdue() {
        Variant decay = Scenario.read("""
                version: 1
                model: {compartments: {X: 5000}, transitions: {loss: X -> @ X}}
                simulation: {days: 100, seed: 1}
                """).variants().get(0);
        PilotClock clock = new PilotClock();
        clock.followThisThread();
        Pilot pilot = new TimedPilot(clock, Controller.near(Policies.GROUPED), EngineOptions.DEFAULT.holds());
        double never = Double.POSITIVE_INFINITY;
        Pilot.Lap whole = pilot.run(decay, new Span(0, 4), true, false, never, never);
        assertThat(whole.isWhole()).isTrue();
        assertThat(whole.all().events()).isEqualTo(20_000);
        assertThat(whole.all().replicates()).isCloseTo(4, withinPercentage(1e-9));
        assertThat(pilot.run(decay, new Span(0, 4), true, false, -never, -never).isWhole())
                .isFalse();
    }
}
