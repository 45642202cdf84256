package io.epiloop.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ProgressBarTest {
    @Test
    void progressShowsTheRateAndTheTimeLeft() {
        assertThat(ProgressBar.describe(1000, 61_000, 10)).isEqualTo("1,000 of 61,000 replicates, 100/s, 10 min left");
    }
}
