package io.epiloop.engine.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.engine.Sample;
import java.util.Arrays;
import org.hipparchus.distribution.discrete.PascalDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SignalCountsTest {
    private static Sample reports(String keys) {
        return Sample.of("""
                model: {compartments: {X: 30}}
                signals: {seen: {%s}}
                simulation: {days: 3, method: euler, step: 1, replicates: 4000}
                """.formatted(keys));
    }

    @ParameterizedTest
    @ValueSource(strings = {"poisson", "{type: poisson}"})
    void poissonCountsHaveTheDetectedMean(String counts) {
        Sample sample = reports("of: X, detected: 0.4, counts: " + counts);
        double[] law = new double[100];
        Arrays.setAll(law, new PoissonDistribution(12)::probability);
        Sample.assertLaw(sample.last("seen"), law);
        assertThat(sample.last("seen_true")).containsOnly(30);
        assertThat(sample.variant().isRandom()).isTrue();
    }

    @Test
    void negativeBinomialCountsHaveTheirLaw() {
        double[] law = new double[600];
        Arrays.setAll(law, new PascalDistribution(3, 3 / 33.0)::probability);
        Sample.assertLaw(
                reports("of: X, counts: {type: negative_binomial, size: 3}").last("seen"), law);
        Sample.assertMoments(
                reports("of: X, counts: {type: negative_binomial, size: 0.5}").last("seen"), 30, 30 + 900 / 0.5);
    }

    @Test
    void countsComeAfterTheNoiseAndBeforeTheAverage() {
        double[] means =
                reports("of: X, noise: 0.2, counts: poisson, average: 4").last("seen");
        assertThat(Arrays.stream(means).map(mean -> mean % 1).distinct().toArray())
                .containsOnly(0, 0.25, 0.5, 0.75);
        Sample.assertMoments(means, 30, (30 + 36) / 4.0);
    }

    @Test
    void aNegativeValueIsReportedAsNone() {
        assertThat(reports("of: -X, counts: poisson").last("seen")).containsOnly(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            negative_binomial                  | {type: negative_binomial, size: 10}
            {type: negative_binomial}          | a value is required
            {type: negative_binomial, size: 0} | must be from 0.000001
            {type: poisson, size: 3}           | unknown key 'size'
            """)
    void mistakesAreNamed(String counts, String message) {
        assertThatThrownBy(() -> reports("of: X, counts: " + counts)).hasMessageContaining(message);
    }
}
