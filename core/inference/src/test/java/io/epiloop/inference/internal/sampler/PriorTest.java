package io.epiloop.inference.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.Draw;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PriorTest {
    static Stream<Draw.Law> laws() {
        double none = Double.POSITIVE_INFINITY;
        return Stream.of(
                new Draw.Uniform(2, 5),
                new Draw.Uniform(0.1, 50, true),
                new Draw.Normal(1, 2, -none, none),
                new Draw.Normal(1, 2, 0, none),
                new Draw.Normal(1, 2, -none, 0.5),
                new Draw.Normal(1, 2, -1, 2),
                new Draw.Lognormal(3, 2),
                new Draw.Gamma(3, 1),
                new Draw.Beta(2, 5));
    }

    /** The density must be that of the draws, with its constant, or the evidence is wrong. */
    @ParameterizedTest
    @MethodSource("laws")
    void theDensityAddsUpToOneAndHasTheMeanOfTheDraws(Draw.Law law) {
        Prior prior = Prior.of(new Draw("p", 1, law));
        double[] moments = new double[3];
        for (int i = -4000; i <= 4000; i++) {
            double position = i / 100.0;
            Arrays.setAll(
                    moments,
                    k -> moments[k] + Math.pow(prior.value(position), k) * Math.exp(prior.logDensity(position)) / 100);
        }
        SplitMix random = new SplitMix().at(1);
        double mean = DoubleStream.generate(() -> prior.value(prior.sample(random)))
                .limit(20_000)
                .average()
                .orElseThrow();

        assertThat(moments[0]).isCloseTo(1, within(1e-9));
        assertThat(mean).isCloseTo(moments[1], within(4 * Math.sqrt((moments[2] - moments[1] * moments[1]) / 20_000)));
        assertThat(prior.position(prior.value(0.7))).isCloseTo(0.7, within(1e-12));
        double slope = Math.abs(prior.value(0.7 + 1e-6) - prior.value(0.7 - 1e-6)) / 2e-6;
        assertThat(prior.density(prior.value(0.7)) * slope).isCloseTo(Math.exp(prior.logDensity(0.7)), within(1e-6));
    }
}
