package io.epiloop.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class LocalRunTest {
    /** The controller dawdles until progress has been seen, so the test depends on no speed. */
    @Test
    void progressMovesBeforeTheOnlyReplicateEndsAndNeverGoesBack() throws Exception {
        Scenario scenario = Scenario.read("""
                version: 1
                model: {compartments: {X: 0}, levers: {gate: 0}, transitions: {arrival: -> X @ 1 + gate}}
                policies: [{type: on_off, signal: X, on_above: 10, lever: gate, high: 1}]
                simulation: {days: 1000, replicates: 1, seed: 1}
                """);
        List<LocalRun.Standing> seen = new ArrayList<>();
        CompletableFuture<Boolean> moved = new CompletableFuture<>();
        LocalRun.run(
                        scenario,
                        request -> {
                            if (!moved.isDone()) {
                                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
                            }
                            return Policies.decide(request);
                        },
                        new EngineOptions(false, false, () -> false),
                        1,
                        standing -> {
                            seen.add(standing);
                            if (standing.simulated() > 0) {
                                moved.complete(true);
                            }
                        })
                .close();
        assertThat(seen).anyMatch(standing -> standing.done() == 0 && standing.simulated() > 0);
        assertThat(seen.stream().map(LocalRun.Standing::simulated).toList()).isSorted();
        assertThat(seen).last().isEqualTo(new LocalRun.Standing(1, 1, ""));
    }
}
