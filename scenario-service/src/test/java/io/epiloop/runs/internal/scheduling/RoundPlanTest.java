package io.epiloop.runs.internal.scheduling;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.analysis.Span;
import io.epiloop.analysis.Study;
import io.epiloop.analysis.internal.study.StudyStep;
import io.epiloop.protocol.Batch;
import io.epiloop.protocol.ControllerBinding;
import io.epiloop.runs.internal.store.OpenBatch;
import io.epiloop.runs.internal.store.RoundId;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class RoundPlanTest {
    private static final Variant TRIAL = Scenario.read("""
            version: 1
            parameters: {rate: 1}
            model: {compartments: {X: 0}, transitions: {arrival: -> X @ rate}}
            outcomes: {x: final(X), top: peak(X), total: sum(X)}
            simulation: {days: 1, seed: 1}
            """).variants().get(0).withParameters(Map.of("rate", 2.0));

    private final BatchPace pace = new BatchPace();
    private final Study.Task task = new Study.Task(7, () -> TRIAL, new Span(0, 100_000), List.of(0, 1, 2), true);
    private final RoundPlan plan = new RoundPlan(
            new RoundId(new UUID(0, 1), 3, 0),
            PreparedRound.Ready.of(new StudyStep.Simulate(new Study.Round(List.of(task), "", 0))),
            pace);
    private final Batch batch = plan.batch(
            new OpenBatch(7, 64, 32, true, OpenBatch.Phase.SENT, 4, "holder", List.of("first", "second"), 0),
            5,
            List.of(ControllerBinding.newBuilder().setName("agent").build()));

    @Test
    void aBatchHoldsAllThatAWorkerNeeds() {
        assertThat(batch.getVariantName()).isEqualTo("base with rate = 2");
        assertThat(batch.getScenario()).isEqualTo(TRIAL.json());
        assertThat(batch.getWatchedList()).containsExactly(0, 1, 2);
        assertThat(batch.getIsTrial()).isTrue();
        assertThat(batch.getNumerics()).isEqualTo(5);
        assertThat(List.of(batch.getWorker(), batch.getLease(), batch.getLosses()))
                .isEqualTo(List.of("holder", 4, 2));
        assertThat(batch.getControllers(0).getName()).isEqualTo("agent");
        assertThat(batch.getId().getRestarts()).isEqualTo(3);
    }

    /** 16,384 is the largest power of two whose three outcomes make at most 65,536 values. */
    @Test
    void howeverQuickABatchIsItsWatchedOutcomesFitOneRecord() {
        pace.timed(batch.getId(), 1e-9);
        assertThat(plan.measuredBatchSize(0)).isEqualTo(16_384);
        assertThat(plan.forecastBatchSize(0, 1)).isEqualTo(16_384);
    }
}
