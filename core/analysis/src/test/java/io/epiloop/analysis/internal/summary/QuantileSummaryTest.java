package io.epiloop.analysis.internal.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuantileSummaryTest {
    private static QuantileSummary ofRange(int from, int to) {
        return QuantileSummary.of(IntStream.range(from, to).asDoubleStream().toArray());
    }

    /** Hyndman and Fan's type 7 puts the quantile p at the position p(n − 1). A scale of 1 takes the counting sort. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 0.25})
    void quantilesInterpolateBetweenOrderStatistics(double scale) {
        QuantileSummary summary = QuantileSummary.of(
                IntStream.of(9, -1, 3, 3, 6).mapToDouble(value -> scale * value).toArray());
        assertThat(IntStream.of(0, 1, 3, 7, 8).mapToDouble(eighths -> summary.quantile(eighths / 8.0) / scale))
                .containsExactly(-1.0, 1.0, 3.0, 7.5, 9.0);
        assertThat(summary.sharePositive()).isEqualTo(0.8);
    }

    /** The numbers 0 to n − 1 have the mean (n − 1) / 2 and the sample variance n(n + 1) / 12. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void mergingAndThinningKeepTheMomentsAndMoveNoRankByMoreThanA1024th(boolean upper) {
        QuantileSummary summary = ofRange(0, 2048).plus(ofRange(2048, 4096)).thinned(upper);
        assertThat(summary.mean()).isEqualTo(2047.5);
        assertThat(summary.sd()).isCloseTo(Math.sqrt(4096.0 * 4097 / 12), within(1e-9));
        for (int percent = 0; percent <= 100; percent++) {
            assertThat(summary.quantile(percent / 100.0)).isCloseTo(40.95 * percent, within(4 + 1e-9));
        }
    }

    @Test
    void equalValuesHaveExactlyThatMeanAndNoSpread() {
        QuantileSummary summary = QuantileSummary.of(new double[] {0.1, 0.1, 0.1});
        assertThat(summary.mean()).isEqualTo(0.1);
        assertThat(summary.sd()).isZero();
    }
}
