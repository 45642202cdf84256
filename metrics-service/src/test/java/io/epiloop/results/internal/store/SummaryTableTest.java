package io.epiloop.results.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.BatchResults;
import io.epiloop.scenario.Scenario;
import java.util.Arrays;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestDatabase.class)
class SummaryTableTest {
    private static List<String> spans(TestRun run) {
        return run.runs
                .database()
                .withHandle(sql -> sql.select(
                                "select first || '+' || count from summary where run_id = :run and series = 0 order by first")
                        .bind("run", run.id)
                        .mapTo(String.class)
                        .list());
    }

    @Test
    void aNodeMergesWhenItsLastPartArrivesAndTheBandsDoNotDependOnTheOrder(DataSource database) throws Exception {
        TestRun run = new TestRun(database, "replicates: 8500");

        run.batches.take(run.chunk(6144, 2048));
        run.batches.take(run.chunk(2048, 2048));
        run.batches.take(run.chunk(0, 1024));
        assertThat(spans(run)).containsExactly("0+1024", "2048+2048", "6144+2048");

        run.batches.take(run.chunk(1024, 1024));
        assertThat(spans(run)).containsExactly("0+4096", "6144+2048");

        run.batches.take(run.chunk(8192, 308));
        run.batches.take(run.chunk(4096, 2048));
        assertThat(spans(run)).isEmpty();
        run.assertFilesAreThoseOfALocalRun();
    }

    /** 132,000 values a replicate are enough for several groups of series. */
    @Test
    @Tag("long")
    void manySeriesMergeAtEachBlockAndAreReadInGroups(DataSource database) throws Exception {
        TestRun run = new TestRun(database, Scenario.read("""
                version: 1
                strata: {home: [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v]}
                model:
                  compartments: {I.home: 3, R.home: 0}
                  transitions: {recovery: I.home -> R.home @ I.home / 20}
                observables: {share.home: I.home / 7}
                outcomes: {early.home: 'at(I.home, 10)'}
                outputs: {trajectories: 1}
                simulation: {days: 2000, replicates: 520, seed: 1}
                """));

        run.batches.take(run.chunk(256, 256));
        run.batches.take(run.chunk(0, 16));
        run.batches.take(run.chunk(16, 240));
        assertThat(spans(run)).containsExactly("0+512");

        run.batches.take(run.chunk(512, 8));
        run.assertFilesAreThoseOfALocalRun();
    }

    @Test
    void aPreviewShowsTheReplicatesSoFar(DataSource database) {
        TestRun run = new TestRun(database, "replicates: 64");
        run.runs
                .database()
                .useHandle(sql -> sql.createUpdate("update run set preview_due_at = now() where id = :run")
                        .bind("run", run.id)
                        .execute());

        run.batches.take(run.chunk(32, 32));

        assertThat(run.results().hasBands(0)).isTrue();
        assertThat(run.results().bands(0, 0).get("mean")[3])
                .isCloseTo(
                        Arrays.stream(BatchResults.outcome(run.simulate(32, 32), 0, 32))
                                .average()
                                .orElseThrow(),
                        within(1e-12));
    }
}
