package io.epiloop.engine.internal.loop;

import io.epiloop.engine.Sample;
import io.epiloop.scenario.Variant;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParameterSamplerTest {
    /** A normal law that is cut at its mean has the mean √(2/π) and the variance 1 − 2/π. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "type: uniform, min: 1, max: 7        | 4        | 3",
                "type: normal, mean: -2, sd: 3        | -2       | 9",
                "type: normal, mean: 0, sd: 1, min: 0 | 0.797885 | 0.363380",
                "type: lognormal, mean: 5, sd: 2      | 5        | 4",
                "type: gamma, mean: 6, shape: 3       | 6        | 12",
                "type: beta, alpha: 2, beta: 3        | 0.4      | 0.04"
            })
    void eachDistributionHasItsMeanAndVariance(String law, double mean, double variance) {
        Variant variant =
                Sample.variant("parameters: {p: {" + law + "}}\nmodel: {compartments: {X: 1}}\nsimulation: {days: 1}");
        double[] slots = ClosedLoop.initialSlots(variant);
        Sample.assertMoments(
                IntStream.range(0, 20_000)
                        .mapToDouble(replicate -> {
                            ParameterSampler.fill(variant, replicate, slots);
                            return slots[variant.draws().get(0).slot()];
                        })
                        .toArray(),
                mean,
                variance);
    }
}
