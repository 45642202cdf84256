package io.epiloop.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.scenario.Variant;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BatchSizeTest {
    private static final String REGIONS =
            """
            strata: {region: [%s]}
            model:
              compartments: {S.region: 990, I.region: 10}
              levers: {lockdown.region: 0}
              transitions: {infection: S.region -> I.region @ (1 - lockdown.region) * S.region * I.region / 1e4}
            observables: {infectious: I}
            outputs: {series: [infectious]}
            simulation: {method: binomial, step: 1, days: 365, replicates: 1000}
            """.formatted(IntStream.range(0, 100).mapToObj(i -> "r" + i).collect(Collectors.joining(", ")));

    private static final String POLICIES =
            "policies: [{type: on_off, signal: I.region, on_above: 100, lever: lockdown.region, high: 1}]";

    private static final String WIDE = "{outputs: null, simulation: {days: 1825}}";

    @Test
    void slowReplicatesStillFillTheLanesOfMethodBinomial() {
        Variant variant = Sample.variant(REGIONS);
        assertThat(BatchSize.of(variant, 30, 1000, 6, 3)).isEqualTo(16);
        assertThat(BatchSize.local(variant, 30, 1000, 6)).isEqualTo(16);
    }

    @Test
    void aFewSlowReplicatesWithNoLanesSpreadOverTheThreads() {
        assertThat(BatchSize.local(Sample.variant(REGIONS, "simulation: {method: leap, step: null}"), 0.6, 16, 8))
                .isEqualTo(2);
    }

    /** A replicate records over half a million values, so 16 MB hold only 2 or 3 of them. */
    @Test
    void aWideModelFillsItsLanesAndKeepsItsBatchesSmall() {
        Variant variant = Sample.variant(REGIONS, WIDE);
        assertThat(BatchSize.slice(variant)).isEqualTo(16);
        assertThat((long) BatchSize.most(variant) * Work.values(variant)).isBetween(1L << 24, 1L << 25);
    }

    /** The 100 policies may hold back 32,768 observations, so 128 MB are full before 512 replicates. */
    @Test
    void policiesCountTowardsTheMemoryOfASlice() {
        assertThat(BatchSize.slice(Sample.variant(REGIONS))).isEqualTo(4096);
        assertThat(BatchSize.slice(Sample.variant(REGIONS, POLICIES))).isEqualTo(256);
    }

    /** At 0.05 s a replicate, a day of 256 replicates takes 35 ms, and one of the 32 that fit into 3 s takes 4 ms. */
    @Test
    void manyPoliciesMakeBatchesLargerWhereADecisionIsARoundTrip() {
        assertThat(BatchSize.of(Sample.variant(REGIONS), 0.05, 1000, 6, 3)).isEqualTo(32);
        assertThat(BatchSize.of(Sample.variant(REGIONS, POLICIES), 0.05, 1000, 6, 3))
                .isEqualTo(256);
    }
}
