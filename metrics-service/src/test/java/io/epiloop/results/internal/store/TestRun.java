package io.epiloop.results.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.analysis.BatchResults;
import io.epiloop.analysis.LocalRun;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.analysis.OutputFile;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.Span;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.engine.EngineOptions;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.BatchResult;
import io.epiloop.protocol.Decisions;
import io.epiloop.protocol.ResultChunk;
import io.epiloop.protocol.RunNotice;
import io.epiloop.results.Standing;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.RunState;
import io.epiloop.support.Scenarios;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;
import javax.sql.DataSource;

/** A new run of a small scenario, for which a test plays the parts of scenario-service and the workers. */
final class TestRun {
    private static final EngineOptions PLAIN = new EngineOptions(false, true, () -> false);

    final UUID id = UUID.randomUUID();
    final ResultRunRepository runs;
    final BatchStore batches;
    private final Scenario scenario;

    /** {@code size} holds the keys under {@code simulation} that say how many replicates there are. */
    TestRun(DataSource database, String size) {
        this(database, Scenario.read("""
                version: 1
                name: decay
                model: {compartments: {X: 20, Y: 0}, transitions: {loss: X -> Y @ X / 3}}
                outcomes: {left: final(X), lost: final(Y)}
                simulation: {days: 3, method: exact, seed: 1, %s}
                """.formatted(size)));
    }

    TestRun(DataSource database, Scenario scenario) {
        this.runs = new ResultRunRepository(database, new Scenarios());
        this.batches = new BatchStore(runs);
        this.scenario = scenario;
        announce(RunNotice.Kind.OPENED, notice -> notice);
    }

    void announce(RunNotice.Kind kind, UnaryOperator<RunNotice.Builder> details) {
        runs.follow(details.apply(RunNotice.newBuilder()
                        .setRunId(id.toString())
                        .setKind(kind)
                        .setScenario(scenario.json()))
                .build());
    }

    /** The whole result of a batch, in one chunk. */
    ResultChunk chunk(int first, int count) {
        return ResultChunk.newBuilder()
                .setBatch(BatchId.newBuilder()
                        .setRunId(id.toString())
                        .setFirst(first)
                        .setCount(count))
                .setTotal(1)
                .setData(BatchResults.packed(simulate(first, count)).toByteString())
                .build();
    }

    BatchResult simulate(int first, int count) {
        return BatchResults.simulate(
                scenario.variants().get(0), new Span(first, count), requests -> List.of(), PLAIN, true);
    }

    Standing standing() {
        return runs.find(id).orElseThrow();
    }

    Results results() {
        return runs.results(standing());
    }

    int rowsIn(String table) {
        return runs.database()
                .withHandle(sql -> sql.select("select count(*) from " + table + " where run_id = :run")
                        .bind("run", id)
                        .mapTo(int.class)
                        .one());
    }

    /** The oracle is the same scenario run in this process, as {@code epiloop simulate} runs it. */
    void assertFilesAreThoseOfALocalRun() throws Exception {
        assertThat(standing().state()).isEqualTo(RunState.COMPLETED);
        try (SpooledResults local =
                LocalRun.run(scenario, request -> Decisions.getDefaultInstance(), PLAIN, 1, standing -> {})) {
            Results stored = results();
            assertThat(stored.events()).isEqualTo(local.events());
            assertThat(stored.courses(0, 1, new Span(1, 2)))
                    .hasSize(2)
                    .containsExactlyElementsOf(local.courses(0, 1, new Span(1, 2)));
            assertThat(stored.bands(0, 1).columns())
                    .containsExactlyElementsOf(local.bands(0, 1).columns());
            assertThat(stored.statistic(0, "sd", List.of(1, 0), 1, 3))
                    .containsExactlyElementsOf(local.statistic(0, "sd", List.of(1, 0), 1, 3));
            assertThat(OutcomeTable.of(stored)).isEqualTo(OutcomeTable.of(local));
            for (OutputFile file : List.of(OutputFile.OUTCOMES, OutputFile.SERIES, OutputFile.TRAJECTORIES)) {
                if (file.canBeMade(scenario)) {
                    assertThat(text(file, stored)).isEqualTo(text(file, local));
                }
            }
        }
    }

    static String text(OutputFile file, Results results) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        file.write(results, out);
        return out.toString(StandardCharsets.UTF_8);
    }
}
