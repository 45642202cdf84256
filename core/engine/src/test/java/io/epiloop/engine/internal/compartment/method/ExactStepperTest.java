package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import java.util.stream.IntStream;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The plain path. InvarianceTest holds the vector path to it, bit for bit. */
class ExactStepperTest {
    /** Each of 30 people survives two days with the chance exp(−∫hazard). The last two hazards are thinned. */
    @ParameterizedTest
    @CsvSource({"0.5, 1", "t / 4, 0.5", "0.3 * (1 + sin(pi * t)), 0.6"})
    void theSurvivorsOfADeathProcessAreBinomial(String hazard, double integral) {
        Sample sample = Sample.of(Sample.variant("""
                model: {compartments: {X: 30}, transitions: {death: X -> @ X * (%s)}}
                simulation: {days: 2, replicates: 5000}
                """.formatted(hazard)), new EngineOptions(false, true, () -> false));
        Sample.assertLaw(
                sample.last("X"),
                IntStream.rangeClosed(0, 30)
                        .mapToDouble(new BinomialDistribution(30, Math.exp(-integral))::probability)
                        .toArray());
    }
}
