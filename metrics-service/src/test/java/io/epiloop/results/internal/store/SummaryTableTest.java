package io.epiloop.results.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.BatchResults;
import java.util.Arrays;
import java.util.List;
import javax.sql.DataSource;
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
