package io.epiloop.engine.internal.compartment.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.Sample;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The methods against each other and an independent integration, on models with counts above 1, fractions, windows and events. */
@Tag("long")
class GeneratedModelsTest {
    private static final int REPLICATES = 1000;

    static IntStream manySeeds() {
        return IntStream.range(0, 150);
    }

    static IntStream fewSeeds() {
        return IntStream.range(0, 20);
    }

    /** The bound is twice the relative error at which the solver turns to its careful pass. */
    @ParameterizedTest
    @MethodSource("manySeeds")
    void odeAgreesWithAFineRungeKuttaIntegration(int seed) {
        GeneratedModel model = new GeneratedModel(seed, false);
        double[][] expected = model.integrate();
        for (String algorithm : List.of("dense", "sparse")) {
            Sample sample =
                    Sample.of(model.scenario(), Sample.method("ode"), "simulation: {algorithm: " + algorithm + "}");
            for (int day = 0; day <= GeneratedModel.DAYS; day++) {
                for (int i = 0; i < model.size; i++) {
                    assertThat(sample.at("C" + i, day)[0])
                            .as("C%d on day %d under %s of\n%s", i, day, algorithm, model.scenario())
                            .isCloseTo(expected[day][i], within(2e-6 * expected[day][i]));
                }
            }
        }
    }

    /** About 120 checks at four standard errors: a correct engine fails one for about 1 seed in 130. */
    @ParameterizedTest
    @MethodSource("fewSeeds")
    void theMeansOfALinearModelFollowOde(int seed) {
        GeneratedModel model = new GeneratedModel(seed, true);
        Sample ode = Sample.of(model.scenario(), Sample.method("ode"));
        for (String method : List.of("exact", "leap")) {
            Sample sample =
                    Sample.of(model.scenario(), Sample.method(method), "simulation: {replicates: " + REPLICATES + "}");
            for (int i = 0; i < model.size; i++) {
                double[] values = sample.last("C" + i);
                // A count that changes in hardly any replicate has no usable sample variance.
                double error = Math.sqrt(Math.max(Sample.variance(values), 3.0 / REPLICATES) / REPLICATES);
                assertThat(Sample.mean(values))
                        .as("C%d under %s of\n%s", i, method, model.scenario())
                        .isCloseTo(ode.last("C" + i)[0], within(Sample.Z * error));
            }
        }
    }
}
