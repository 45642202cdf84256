package io.epiloop.analysis.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.scenario.internal.Statistic;
import io.epiloop.scenario.internal.Statistic.Kind;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TailEstimatesTest {
    private static final double[] ONE_TO_TEN = {7, 2, 9, 4, 10, 6, 1, 8, 3, 5};

    @Test
    void aTailThatEndsWithinAReplicateTakesThatShareOfIt() {
        assertThat(TailEstimates.of(new Statistic(Kind.UPPER_TAIL, 0.25), ONE_TO_TEN)
                        .mean())
                .isCloseTo((10 + 9 + 0.5 * 8) / 2.5, within(1e-12));
        assertThat(TailEstimates.of(new Statistic(Kind.LOWER_TAIL, 0.2), ONE_TO_TEN)
                        .mean())
                .isCloseTo(1.5, within(1e-12));
    }

    @Test
    void tooFewReplicatesLeaveAQuantileUnbounded() {
        assertThat(TailEstimates.of(new Statistic(Kind.QUANTILE, 0.9), ONE_TO_TEN)
                        .high())
                .isInfinite();
    }

    /** Uniform values, and four standard errors of the share that is covered. */
    @ParameterizedTest
    @CsvSource({"QUANTILE, 0.9, 0.9", "UPPER_TAIL, 0.1, 0.95", "LOWER_TAIL, 0.2, 0.1"})
    void intervalsCoverTheTruth(Kind kind, double level, double truth) {
        Random random = new Random(1);
        int repeats = 500;
        long covered = IntStream.range(0, repeats)
                .mapToObj(repeat -> TailEstimates.of(
                        new Statistic(kind, level), random.doubles(1000).toArray()))
                .filter(estimate -> estimate.low() <= truth && truth <= estimate.high())
                .count();

        assertThat((double) covered / repeats).isCloseTo(0.95, within(4 * Math.sqrt(0.95 * 0.05 / repeats)));
    }
}
