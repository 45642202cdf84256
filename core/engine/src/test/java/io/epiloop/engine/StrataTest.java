package io.epiloop.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class StrataTest {
    private static final int GROUPS = 16;
    private static final double GAMMA = 0.2;

    private static double size(int a) {
        return 4000 + 250 * a;
    }

    /** Not symmetric, so a matrix that is read the wrong way round fails. */
    private static double contacts(int a, int b) {
        return 0.01 + 0.1 / (1 + Math.abs(a - b)) / (1 + a / 8.0);
    }

    private static String list(IntFunction<Object> entry) {
        return IntStream.range(0, GROUPS).mapToObj(entry).toList().toString();
    }

    private static String model(String sizes, String matrix) {
        return """
                strata: {age: %s}
                parameters: {N.age: %s, C.age.age2: %s}
                model:
                  compartments: {S.age: N.age - 5, I.age: 5, R.age: 0}
                  transitions:
                    infection: S.age -> I.age @ S.age * total(age2, C.age.age2 * I.age2 / N.age2)
                    recovery: I.age -> R.age @ 0.2 * I.age
                simulation: {days: 600, report_every: 20, replicates: 256}
                """.formatted(list(a -> "g" + a), sizes, matrix);
    }

    /** The shares z that are ever infected solve z(a) = 1 − s(a) · exp(−Σ C(a, b) · z(b) / γ). */
    @Test
    @Tag("long")
    void sixteenAgeGroupsReachTheFinalSizesOfTheirNextGenerationMatrix() {
        double[] z = new double[GROUPS];
        Arrays.fill(z, 1);
        for (int round = 0; round < 2000; round++) {
            Arrays.setAll(
                    z,
                    a -> 1
                            - (1 - 5 / size(a))
                                    * Math.exp(-IntStream.range(0, GROUPS)
                                                    .mapToDouble(b -> contacts(a, b) * z[b])
                                                    .sum()
                                            / GAMMA));
        }
        String text = model(list(StrataTest::size), list(a -> list(b -> contacts(a, b))));
        Sample ode = Sample.of(text, Sample.method("ode"));
        Sample exact = Sample.of(text);

        for (int a = 0; a < GROUPS; a++) {
            assertThat(ode.last("R.g" + a)[0] / size(a)).isCloseTo(z[a], within(1e-6));
            Sample.assertMean(exact.last("R.g" + a), z[a] * size(a));
        }
    }

    @Test
    @Tag("long")
    void identicalStrataThatMixEvenlyAreOneGroup() {
        String strata = model("500", "0.4 / 16");
        String one = """
                model:
                  compartments: {S: 7920, I: 80, R: 0}
                  transitions: {infection: S -> I @ 0.4 * S * I / 8000, recovery: I -> R @ 0.2 * I}
                simulation: {days: 600, report_every: 20, replicates: 2000}
                """;

        assertThat(Sample.of(strata, Sample.method("ode")).course("I", 0))
                .containsExactly(Sample.of(one, Sample.method("ode")).course("I", 0), within(1e-4));
        Sample many = Sample.of(strata, "simulation: {replicates: 2000}");
        Sample single = Sample.of(one, "simulation: {seed: 2}");
        Sample.assertSameMean(many.at("I", 1), single.at("I", 1));
        Sample.assertSameMean(many.last("R"), single.last("R"));
        Sample.assertSameMean(
                Sample.squaredDeviations(many.last("R"), 6400), Sample.squaredDeviations(single.last("R"), 6400));
    }

    @Test
    void eachRegionsPolicyActsOnItsOwnSignalAndCountsAddUp() {
        Sample sample = Sample.of("""
                strata: {region: [a, b]}
                parameters: {speed.region: [1, 2]}
                model:
                  compartments: {X.region: 0}
                  levers: {stop.region: 0}
                  transitions: {arrival: -> X.region @ speed.region * (1 - stop.region)}
                  events: [{at: 8, set: {X.region: 10 * speed.region}}]
                observables: {all: count(arrival), own.region: count(arrival.region)}
                policies: [{type: rule, set: {stop.region: X.region > 3.5}}]
                simulation: {method: euler, step: 1, days: 8}
                """);

        assertThat(sample.course("stop.a", 0)).startsWith(0, 0, 0, 0, 1);
        assertThat(sample.course("stop.b", 0)).startsWith(0, 0, 1);
        assertThat(List.of(sample.last("all")[0], sample.last("own.b")[0], sample.last("X")[0]))
                .containsExactly(8.0, 4.0, 30.0);
    }
}
