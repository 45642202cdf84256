package io.epiloop.engine.internal.compartment.method;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.scenario.Variant;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Squeezed thinning against the master equation, solved here by Runge–Kutta steps. */
class SqueezedStepperTest {
    private static final int PEOPLE = 30;

    private static double season(double day) {
        return 1 + 0.9 * Math.cos(2 * Math.PI * day / 10);
    }

    private static Sample squeezed(String text) {
        Variant variant = Sample.variant(text);
        assertThat(new CompiledModel(variant, EngineOptions.DEFAULT).rates.envelope())
                .isNotNull();
        return Sample.of(variant, EngineOptions.DEFAULT);
    }

    /** The chances of the states on a day, from certainty of one state. */
    private static double[] solve(
            int states, int first, double days, int steps, BiFunction<Double, double[], double[]> slope) {
        double[] chances = new double[states];
        chances[first] = 1;
        double h = days / steps;
        for (int step = 0; step < steps; step++) {
            double day = step * h;
            double[] a = slope.apply(day, chances);
            double[] b = slope.apply(day + h / 2, moved(chances, a, h / 2));
            double[] c = slope.apply(day + h / 2, moved(chances, b, h / 2));
            double[] d = slope.apply(day + h, moved(chances, c, h));
            for (int i = 0; i < states; i++) {
                chances[i] += h * (a[i] + 2 * b[i] + 2 * c[i] + d[i]) / 6;
            }
        }
        return chances;
    }

    private static double[] moved(double[] from, double[] slope, double days) {
        return IntStream.range(0, from.length)
                .mapToDouble(i -> from[i] + days * slope[i])
                .toArray();
    }

    private static void flow(double[] chances, int from, int to, double rate, double[] slope) {
        if (rate > 0) {
            slope[from] -= rate * chances[from];
            slope[to] += rate * chances[from];
        }
    }

    @Test
    void aSeasonalSeirdFollowsItsMasterEquation() {
        // A state's four digits are S, E, I and D.
        int base = 8;
        int d = 1;
        int i = base;
        int e = base * i;
        int s = base * e;
        double[] chances = solve(base * s, 5 * s + 2 * i, 12, 600, (day, now) -> {
            double[] slope = new double[now.length];
            for (int x = 0; x < now.length; x++) {
                int susceptible = x / s;
                int infectious = x / i % base;
                if (now[x] != 0) {
                    flow(now, x, x - s + e, 0.15 * season(day) * susceptible * infectious, slope);
                    flow(now, x, x - e + i, 0.5 * (x / e % base), slope);
                    flow(now, x, x - i, 0.15 * infectious, slope);
                    flow(now, x, x - i + d, 0.05 * infectious, slope);
                }
            }
            return slope;
        });
        Sample sample = squeezed("""
                model:
                  compartments: {S: 5, E: 0, I: 2, R: 0, D: 0}
                  transitions:
                    infection: S + I -> E + I @ 0.15 * (1 + 0.9 * cos(2 * pi * t / 10)) * S * I
                    onset: E -> I @ 0.5 * E
                    recovery: I -> R @ 0.15 * I
                    death: I -> D @ 0.05 * I
                observables: {state: 512 * S + 64 * E + 8 * I + D}
                simulation: {days: 12, report_every: 12, replicates: 40000}
                """);
        Sample.assertLaw(sample.last("state"), chances);
    }

    /** With 10,000 expected, nearly every event is certain and fires in a lane. A bias of 0.1% in the rate would show. */
    @Test
    void manySeasonalArrivalsArePoisson() {
        Sample sample = squeezed("""
                model:
                  compartments: {X: 0}
                  transitions: {arrival: -> X @ 1000 * (1 + 0.9 * cos(2 * pi * t / 10))}
                simulation: {days: 10, report_every: 2.5, replicates: 2000}
                """);
        for (int row = 1; row <= 4; row++) {
            double day = 2.5 * row;
            double mean = 1000 * (day + 0.9 * 10 / (2 * Math.PI) * Math.sin(2 * Math.PI * day / 10));
            Sample.assertMoments(sample.at("X", row), mean, mean);
        }
    }

    private static Arguments form(String formula, DoubleBinaryOperator ofDayAndCount) {
        return Arguments.of(formula, ofDayAndCount);
    }

    static Stream<Arguments> forms() {
        return Stream.of(
                form("X * (1 + cos(3 * t) * X / 40)", (t, x) -> x * (1 + Math.cos(3 * t) * x / 40)),
                form("X - sin(2 * t) * (X - 10) / 12", (t, x) -> x - Math.sin(2 * t) * (x - 10) / 12),
                form("X / (0.3 + t) + 2", (t, x) -> x / (0.3 + t) + 2),
                form("20 * X / (X * t + 10)", (t, x) -> 20 * x / (x * t + 10)),
                form("(X + 9 * t) * (2 - t * X / 30) / 3", (t, x) -> (x + 9 * t) * (2 - t * x / 30) / 3),
                form("min(X, 40 * t) + sqrt(X * t)", (t, x) -> Math.min(x, 40 * t) + Math.sqrt(x * t)),
                form("X * exp(-t * X / 40)", (t, x) -> x * Math.exp(-t * x / 40)),
                form("(X * t + 4)^0.8", (t, x) -> Math.pow(x * t + 4, 0.8)),
                form("if(mod(t, 0.5) < 0.2, 2 * X, 3)", (t, x) -> t % 0.5 < 0.2 ? 2 * x : 3),
                form("if(X > 20 * t and t * X < 15, 2 * X, X * t)", (t, x) -> x > 20 * t && t * x < 15 ? 2 * x : x * t),
                form(
                        "X * abs(sin(9 * t)) * (2 + (X + shift) * t / 50)",
                        (t, x) -> x * Math.abs(Math.sin(9 * t)) * (2 + (x - 35) * t / 50)),
                form("X * (1 + 1000 * (t - t))", (t, x) -> x));
    }

    /** The last two have no bounds at times: one has a negative factor, and one a range far wider than its values. */
    @ParameterizedTest
    @MethodSource("forms")
    void aRateThatMixesTimeAndCountsFollowsItsMasterEquation(String formula, DoubleBinaryOperator rate) {
        double[] chances = solve(PEOPLE + 1, PEOPLE, 1, 4000, (day, now) -> {
            double[] slope = new double[now.length];
            for (int x = 1; x <= PEOPLE; x++) {
                flow(now, x, x - 1, rate.applyAsDouble(day, x), slope);
            }
            return slope;
        });
        Sample sample = squeezed("""
                model:
                  compartments: {X: %d}
                  variables: {shift: -35}
                  transitions: {loss: 'X -> @ %s'}
                simulation: {days: 1, replicates: 4000}
                """.formatted(PEOPLE, formula));
        Sample.assertLaw(sample.last("X"), chances);
    }

    @Test
    void aRateWithNoEnvelopeIsThinnedInTheSimpleWay() {
        String text = """
                model:
                  compartments: {X: 30}
                  transitions: {loss: X -> @ X * (1 + cos(t * X))}
                simulation: {days: 1, replicates: 20}
                """;
        assertThat(Sample.of(text, "simulation: {thinning: squeezed}").everything())
                .isEqualTo(Sample.of(text, "simulation: {thinning: simple}").everything());
    }
}
