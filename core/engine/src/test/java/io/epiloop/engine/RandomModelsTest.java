package io.epiloop.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Properties of closed models drawn at random, with mass action, flat rates, pairs, stages, events and a policy. */
class RandomModelsTest {
    static IntStream seeds() {
        return IntStream.range(0, 60);
    }

    private static String model(Random random, long scale) {
        int size = 3 + random.nextInt(4);
        Supplier<String> any = () -> "C" + random.nextInt(size);
        List<String> transitions = new ArrayList<>(List.of("out: C0 -> C1 @ 0.3 * C0"));
        for (int j = random.nextInt(8); j >= 0; j--) {
            int source = 1 + random.nextInt(size - 1);
            String from = "C" + source;
            String to = "C" + ((source + 1 + random.nextInt(size - 1)) % size);
            double k = Math.pow(10, 2.5 * random.nextDouble() - 2);
            transitions.add("t" + j + ": "
                    + switch (random.nextInt(6)) {
                        case 0 -> from + " -> " + to + " @ " + k * (double) scale / 20;
                        case 1 ->
                            from + " -> " + to + " @ " + k + " * (1 - lever) * " + from + " * " + any.get() + " / "
                                    + scale;
                        case 2 -> "2 " + from + " -> 2 " + to + " @ " + k + " * " + from + "^2 / " + scale;
                        case 3 -> from + " -> " + to + " @ " + k + " * (t > 3.3) * sqrt(" + from + ")";
                        case 4 ->
                            from + " -> " + to + " @ " + k + " * " + from
                                    + (random.nextInt(3) == 0 ? " * (1 + sin(t))" : "");
                        default ->
                            from + " + " + to + " -> 2 " + to + " @ " + k + " * " + from + " * " + to + " / " + scale;
                    });
        }
        List<String> names = IntStream.range(0, size).mapToObj(i -> "C" + i).toList();
        return "model:\n  compartments: {"
                + names.stream()
                        .map(name ->
                                name + ": " + (random.nextInt(3) == 0 ? random.nextInt(3) : random.nextLong(scale)))
                        .collect(Collectors.joining(", "))
                + "}\n  levers: {lever: 0}\n  stages: {C0: " + (1 + random.nextInt(3)) + "}\n  transitions: {"
                + String.join(", ", transitions)
                + "}\n  events:\n    - {at: 4.5, move: [{from: C1, to: C2, share: 0.7}]}\n    - {when: lever > 0, move: [{from: C2, to: C0, count: "
                + scale / 3
                + "}]}\n    - {when: C0 < " + scale / 10 + ", move: [{from: C1, to: C2, share: 0.2}]}"
                + "\nobservables: {all: " + String.join(" + ", names) + "}\npolicies: [{type: on_off, signal: "
                + any.get() + ", on_above: " + scale / 2
                + ", lever: lever, high: 0.8}]\nsimulation: {days: 12, replicates: 12}";
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noCountGoesNegativeAndPeopleAreConserved(int seed) {
        for (String method : List.of("exact", "leap", "binomial", "ode", "euler")) {
            String text = model(new Random(seed), method.equals("exact") ? 300 : 300L << (seed % 6));
            Sample sample = Sample.of(text, Sample.method(method));
            double people = sample.at("all", 0)[0];
            double rounding = sample.variant().simulation().method().isStochastic() ? 0 : 1e-6 * people;
            for (int replicate = 0; replicate < sample.trajectories().count(); replicate++) {
                assertThat(Arrays.stream(sample.everything(replicate)).min().orElseThrow())
                        .as("%s\n%s", method, text)
                        .isNotNegative();
                assertThat(sample.course("all", replicate))
                        .as("%s\n%s", method, text)
                        .containsOnly(new double[] {people}, within(rounding));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theVectorPathMatchesThePlainPath(int seed) {
        Variant variant = Sample.variant(model(new Random(seed), 100), "simulation: {replicates: 140}");
        assertThat(Sample.of(variant, EngineOptions.DEFAULT).everything())
                .isEqualTo(Sample.of(variant, new EngineOptions(false, false, () -> false))
                        .everything());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void underBinomialTheVectorPathMatchesThePlainPath(int seed) {
        Variant variant = Sample.variant(
                model(new Random(seed), 100L << (seed % 20)), "simulation: {method: binomial, step: 0.2}");
        assertThat(Sample.of(variant, EngineOptions.DEFAULT).everything())
                .isEqualTo(Sample.of(variant, new EngineOptions(false, false, () -> false))
                        .everything());
    }
}
