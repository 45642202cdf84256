package io.epiloop.analysis.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimateTest {
    /** The differences in hours of sleep from Student's paper of 1908, whose interval is 0.7001 to 2.4599. */
    @Test
    void studentsIntervalIsAsPublished() {
        Estimate sleep = Estimate.student(new double[] {1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4}, true);
        assertThat(new double[] {sleep.mean(), sleep.low(), sleep.high()})
                .containsExactly(new double[] {1.58, 0.7001, 2.4599}, within(5e-5));
    }

    /** The examples of Newcombe, "Two-sided confidence intervals for the single proportion", 1998, method 3. */
    @ParameterizedTest
    @CsvSource({"81, 263, 0.2553, 0.3662", "15, 148, 0.0624, 0.1605", "0, 20, 0, 0.1611", "1, 29, 0.0061, 0.1718"})
    void wilsonsIntervalIsAsPublished(double events, int n, double low, double high) {
        Estimate share = Estimate.wilson(events / n, n);
        assertThat(new double[] {share.low(), share.high()}).containsExactly(new double[] {low, high}, within(5e-5));
    }

    @Test
    void oneValueHasNoIntervalUnlessItIsDeterministic() {
        assertThat(Estimate.student(new double[] {3}, true).interval()).isEqualTo("n/a");
        assertThat(Estimate.student(new double[] {3}, false)).isEqualTo(new Estimate(3, 3, 3));
    }
}
