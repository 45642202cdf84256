package io.epiloop.analysis.control;

import static io.epiloop.analysis.control.Towns.replay;
import static io.epiloop.analysis.control.Towns.sir;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.analysis.control.Towns.Course;
import io.epiloop.scenario.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans of a policy that knows the state of a deterministic epidemic. */
class PlanningTest {
    private static final String ONE_DAY = "simulation: {days: 1}";

    /** Miclo, Spiro and Weibull (2020), in shares: do nothing until I reaches the cap, and then hold it there. */
    private static double leastCost(double beta, double gamma, double cap, double seeds) {
        double herd = gamma / beta;
        double low = herd;
        double high = 1 - seeds;
        for (int i = 0; i < 60; i++) {
            double middle = (low + high) / 2;
            boolean isAboveCap = 1 - middle + herd * Math.log(middle / (1 - seeds)) > cap;
            low = isAboveCap ? middle : low;
            high = isAboveCap ? high : middle;
        }
        return (low - herd - herd * Math.log(low / herd)) / (gamma * cap);
    }

    @ParameterizedTest
    @CsvSource({"0.25, 0.1, 5000, 100", "0.3, 0.1, 2000, 10", "0.4, 0.2, 3000, 50", "0.2, 0.07, 10000, 1"})
    void theClosedLoopCostsLittleMoreThanTheLeastAndKeepsTheCap(double beta, double gamma, double cap, double seeds) {
        Course course = replay(
                sir(
                        "",
                        "parameters: {beta: %s, gamma: %s, cap: %s, seeds: %s}".formatted(beta, gamma, cap, seeds),
                        "simulation: {days: 500}"),
                0);
        double least = leastCost(beta, gamma, cap / 1e5, seeds / 1e5);
        assertThat(Arrays.stream(course.column("u")).sum()).isBetween(0.999 * least, 1.05 * least);
        assertThat(course.peak("I")).isBetween(0.995 * cap, cap);
        assertThat(course.last("1.sets least bad plans")).isZero();
    }

    /** The values are those of SciPy's SLSQP. */
    @Test
    void onePlanReachesTheKnownOptimum() {
        Course course = replay(
                sir(
                        "every: 14, horizon: 168, minimise: integral(u^2)",
                        "parameters: {N: 1, seeds: 0.001, cap: 0.05}",
                        ONE_DAY),
                0);
        assertThat(course.column("1.expects cost")[0]).isCloseTo(15.52876, withinPercentage(0.02));
        assertThat(course.plan("u", 0))
                .containsExactly(
                        new double[] {
                            0.0173, 0.1226, 0.4564, 0.5176, 0.4683, 0.4198, 0.3486, 0.2726, 0.1602, 0.0261, 0, 0
                        },
                        within(0.002));
    }

    /** The budget is the cost that keeps the cap, so the least peak is that cap. */
    @Test
    void theLeastPeakWithinABudgetIsTheCapOfThatCost() {
        Course course = replay(
                sir(
                        "every: 14, horizon: 168, minimise: top, subject_to: [integral(u^2) <= 15.52876]",
                        "parameters: {seeds: 100}",
                        ONE_DAY),
                0);
        assertThat(course.column("1.expects cost")[0]).isCloseTo(5000, withinPercentage(0.1));
    }

    @ParameterizedTest
    @CsvSource({"6000, 0, 0.8", "4000, 0, 0.8", "9000, 0, 0.8", "6000, 28, 0.8", "6000, 0, 0.4", "5000, 42, 0.4"})
    void aPlanOfLevelsIsTheCheapestOfAllThatAreAllowed(double cap, int duration, double move) {
        Course course = replay(
                sir(
                        "every: 14, horizon: 112, minimise: integral(u + u^2), levers: {u: {max: null, levels: [0, 0.4, 0.8],"
                                + " min_duration: %d, max_move: %s}}".formatted(duration, move),
                        "parameters: {cap: " + cap + "}",
                        ONE_DAY),
                0);
        assertThat(course.column("1.expects cost")[0])
                .isCloseTo(cheapest(0.999, 0.001, 0, 0, 8, cap / 1e5, Math.max(1, duration / 14), move), within(1e-9));
    }

    /** Tries every plan of so many pieces of 14 days, by the midpoint method. */
    private static double cheapest(
            double s0, double i0, double before, int locked, int pieces, double cap, int duration, double move) {
        double best = pieces == 0 ? 0 : Double.POSITIVE_INFINITY;
        for (double u : new double[] {0, 0.4, 0.8}) {
            if (pieces == 0 || Math.abs(u - before) > (locked > 0 ? 0 : move)) {
                continue;
            }
            double s = s0;
            double i = i0;
            boolean keeps = true;
            for (int step = 1; step <= 140; step++) {
                double half = 0.05 * 0.25 * (1 - u) * s * i;
                double middle = i + half - 0.005 * i;
                double infected = 0.1 * 0.25 * (1 - u) * (s - half) * middle;
                s -= infected;
                i += infected - 0.01 * middle;
                keeps &= step % 10 != 0 || i <= cap;
            }
            if (keeps) {
                int lock = u == before ? locked - 1 : duration - 1;
                best = Math.min(best, 14 * (u + u * u) + cheapest(s, i, u, lock, pieces - 1, cap, duration, move));
            }
        }
        return best;
    }

    @ParameterizedTest
    @ValueSource(strings = {"max: 0.8", "max: null, levels: [0, 0.2, 0.4, 0.6, 0.8]"})
    void ordersKeepTheirLimitsAndTakeEffectAfterTheDelay(String range) {
        Course course = replay(
                sir(
                        "delay: 10, levers: {u: {" + range + ", max_move: 0.2, min_duration: 20}}",
                        "{parameters: {seeds: 10}, simulation: {days: 200}}"),
                0);
        double[] lever = course.column("u");
        int[] changes = IntStream.range(1, lever.length)
                .filter(day -> lever[day] != lever[day - 1])
                .toArray();
        assertThat(changes).hasSizeGreaterThan(3);
        for (int k = 0; k < changes.length; k++) {
            int day = changes[k];
            assertThat(lever[day]).isEqualTo(course.column("1.plans u +10")[day - 10]);
            assertThat(Math.abs(lever[day] - lever[day - 1])).isLessThanOrEqualTo(0.2 + 1e-9);
            assertThat(day - (k == 0 ? -21 : changes[k - 1])).isGreaterThanOrEqualTo(21);
        }
        assertThat(course.peak("I")).isLessThanOrEqualTo(5000);
    }

    /** Two levers that cut transmission alike, at quadratic prices of 1 and 3, are used in the ratio 3 to 1. */
    @Test
    void severalLeversShareTheWorkByTheirPrices() {
        Course course = replay(
                sir(
                        "levers: {v: {max: 0.2}}, minimise: integral(u^2 + 3 * v^2)",
                        "model: {levers: {v: 0}, transitions: {infection: S -> I @ beta * (1 - u - v) * S * I / N}}",
                        ONE_DAY),
                0);
        assertThat(course.plan("u", 0)[5]).isGreaterThan(0.3);
        assertThat(course.plan("u", 0))
                .containsExactly(
                        Arrays.stream(course.plan("v", 0)).map(v -> 3 * v).toArray(), within(0.005));
    }

    @Test
    void aDiscreteAndAContinuousLeverKeepTheCapTogether() {
        Course course = replay(
                sir(
                        "every: 14, levers: {u: {max: 0.3}, v: {levels: [0, 0.4]}}, minimise: integral(u + 2 * v)",
                        "model: {levers: {v: 0}, transitions: {infection: S -> I @ beta * (1 - u - v) * S * I / N}}",
                        "simulation: {days: 200}"),
                0);
        assertThat(Arrays.stream(course.column("v")).distinct().toArray()).containsExactlyInAnyOrder(0, 0.4);
        assertThat(course.peak("I")).isBetween(4900.0, 5000.0);
    }

    /** Above the cap, the least bad plan brings I down as fast as it can: at the rate gamma − 0.2 beta S, or about 0.056. */
    @Test
    void theLeastBadPlanIsTakenAndCounted() throws Exception {
        Scenario scenario = sir("", "parameters: {seeds: 10000}");
        Course course = replay(scenario, 0);
        assertThat(course.column("u")[0]).isEqualTo(0.8);
        assertThat(course.column("I")[7]).isGreaterThan(5000);
        assertThat(Arrays.stream(course.column("I")).skip(14).max().orElseThrow())
                .isLessThanOrEqualTo(5000);
        try (SpooledResults results = Runs.of(scenario, 1)) {
            assertThat(Runs.exhibit(results, "Predictive control"))
                    .containsExactly(List.of("base", "none stated", "100%", "100%", "2"));
        }
    }

    @Test
    void aWrongBeliefBreaksTheCapThatItExpectsToKeep() {
        Course course = replay(sir("believes: {parameters: {beta: 0.2}}", "simulation: {days: 100}"), 0);
        assertThat(course.column("1.expects peak(I)")[0]).isLessThanOrEqualTo(5000);
        assertThat(course.peak("I")).isGreaterThan(5100);
    }

    /** The plan is then run as a schedule by the engine, which shares no code with the planner's courses. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "simulation: {method: euler, step: 0.5}",
                "{simulation: {method: binomial, step: 1, replicates: 1}, parameters: {N: 1e11, seeds: 1e8, cap: 5e9}}",
                "model: {stages: {I: 3}, transitions: {import: S -> I @ 2, waning: R -> S @ R / 100}}",
                "model: {transitions: {recovery: I -> R @ gamma * season * I * (1 + 0.2 * sin(t / 9))},"
                        + " tables: {season: {type: steps, points: [[0, 1], [40, 1.2]]}}}",
                "model: {compartments: {E: 0}, transitions: {infection: S -> E @ beta * (1 - u) * S * I / N, onset: E -> I @ 6 * E}}",
                "model: {variables: {x: 1}, transitions: {recovery: I -> R @ gamma * x * I},"
                        + " events: [{at: 20, set: {x: 0.9}}, {at: 5, every: 10, until: 60, move: [{from: S, to: R, share: 0.01}]}]}",
                "model: {daily_caps: {doses: 'min(300, 9000 - count(doses))'}, events: [{at: 10, every: 1, move: ["
                        + "{from: S, to: R, cap: doses}, {from: R, to: S, cap: doses, count: 20, priority: 1}]}]}"
            })
    void aPlanExpectsWhatTheEngineThenDoes(String patch) throws Exception {
        String sees = patch.contains("E: 0") ? "sees: {E: E}, " : "";
        Scenario scenario = sir(
                sees + "minimise: all",
                "outcomes: {all: 'integral(u) + (mean(I) + at(S, 30) + sum(I) / 100 + final(count(infection))) / N'}",
                patch,
                "simulation: {days: 30}");
        Course course = replay(scenario, 0);
        Scenario followed = scenario.patched("simulation: {days: 140}").patched(Towns.schedule(course.plan("u", 0), 7));
        assertThat(Towns.outcome(followed, "top")[0])
                .isCloseTo(course.column("1.expects peak(I)")[0], withinPercentage(0.1));
        assertThat(Towns.outcome(followed, "all")[0])
                .isCloseTo(course.column("1.expects cost")[0], withinPercentage(0.01));
    }
}
