package io.epiloop.results.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.epiloop.analysis.OutputFile;
import io.epiloop.protocol.Conclusion;
import io.epiloop.protocol.ControllerBinding;
import io.epiloop.protocol.RunNotice;
import io.epiloop.results.Standing;
import io.epiloop.results.internal.store.BatchStore.Receipt;
import io.epiloop.support.RunState;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestDatabase.class)
class ResultRunRepositoryTest {
    @Test
    void aRunFollowsItsNoticesUntilItIsDeletedWithItsResults(DataSource database) {
        TestRun run = new TestRun(database, "replicates: 32");
        assertThat(run.standing()).isEqualTo(new Standing(run.id, "decay", RunState.RUNNING, null, 32, 0, 0, 0));

        run.batches.take(run.chunk(0, 16));
        run.announce(RunNotice.Kind.OPENED, notice -> notice);
        run.announce(RunNotice.Kind.FAILED, notice -> notice.setError("a rate is negative"));
        assertThat(run.standing())
                .extracting(Standing::state, Standing::error, Standing::replicatesDone)
                .containsExactly(RunState.FAILED, "a rate is negative", 16L);

        run.announce(RunNotice.Kind.DELETED, notice -> notice);
        assertThat(run.runs.find(run.id)).isEmpty();
        assertThat(run.rowsIn("outcome")).isZero();
        assertThat(run.batches.take(run.chunk(16, 16))).isEqualTo(Receipt.UNWANTED);
    }

    @Test
    void runJsonHasTheControllersOfTheLatestStart(DataSource database) throws Exception {
        TestRun run = new TestRun(database, "replicates: 32");
        assertThat(TestRun.text(OutputFile.RUN, run.results())).doesNotContain("controllers");

        for (int restarts : new int[] {1, 2, 2, 1}) {
            run.announce(
                    RunNotice.Kind.OPENED,
                    notice -> notice.setRestarts(restarts)
                            .addControllers(ControllerBinding.newBuilder()
                                    .setName("lockdown")
                                    .setFingerprint("v" + restarts)
                                    .setOwner("\"ann\"@lab")));
        }

        ObjectMapper json = new ObjectMapper();
        assertThat(json.readTree(TestRun.text(OutputFile.RUN, run.results())).get("controllers"))
                .isEqualTo(json.createObjectNode()
                        .set(
                                "lockdown",
                                json.createObjectNode().put("fingerprint", "v2").put("owner", "\"ann\"@lab")));
    }

    @Test
    void aRunWithAPrecisionCompletesOnlyWhenItIsSettled(DataSource database) throws Exception {
        TestRun run = new TestRun(
                database, "replicates: 32, precision: {outcome: left, relative: 0.0001, max_replicates: 64}");
        run.batches.take(run.chunk(0, 32));
        run.batches.take(run.chunk(32, 32));
        assertThat(run.standing().state()).isEqualTo(RunState.RUNNING);

        for (int delivery = 0; delivery < 2; delivery++) {
            run.announce(
                    RunNotice.Kind.SETTLED,
                    notice -> notice.setConclusion(Conclusion.newBuilder().addReplicates(64)));
        }

        assertThat(run.standing().replicates()).isEqualTo(64);
        run.assertFilesAreThoseOfALocalRun();
    }
}
