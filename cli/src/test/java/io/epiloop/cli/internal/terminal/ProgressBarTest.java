package io.epiloop.cli.internal.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ProgressBarTest {
    @Test
    void progressShowsTheRateAndTheTimeLeft() {
        assertThat(ProgressBar.describe(1000, 1000, 61_000, 10))
                .isEqualTo("1,000 of 61,000 replicates, 1.6% simulated, 100/s, 10 min left");
        assertThat(ProgressBar.describe(40, 40, 40, 10)).isEqualTo("40 of 40 replicates, 4.00/s, took 10 s");
    }

    @Test
    void progressMovesBeforeAnyReplicateHasEnded() {
        assertThat(ProgressBar.describe(0, 0.0125, 100, 10))
                .isEqualTo("0 of 100 replicates, 0.012% simulated, 0.0013/s, 22 hours left");
    }

    @Test
    void aShareIsNeverRoundedUpToAll() {
        assertThat(ProgressBar.percent(999.9, 1000)).isEqualTo("99%");
        assertThat(ProgressBar.percent(1000.001, 1000)).isEqualTo("100%");
    }
}
