package io.epiloop.runs.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.RunNotice.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class RunStateMachineTest {
    private static final RunStateMachine.Demand TWO = new RunStateMachine.Demand(2, 2);
    private static final RunStateMachine.Plan EIGHT_IN_FOURS =
            new FixedPlan(List.of(new RunStateMachine.ReplicateRange(0, 0, 8, false)), null, () -> 4, () -> 0);
    private static final BatchId FIRST = BatchId.newBuilder().setCount(4).build();

    private static RunStateMachine running() {
        RunStateMachine machine = new RunStateMachine(8);
        machine.numerics = 1;
        machine.confirmed(Kind.OPENED);
        machine.advance(EIGHT_IN_FOURS, TWO, 1000, 0);
        return machine;
    }

    @Test
    void quickBatchesGrowInLineWithTheTreeAndShrinkAtTheEnd() {
        RunStateMachine machine = new RunStateMachine(100_000);
        machine.confirmed(Kind.OPENED);
        IntFunction<RunStateMachine.Plan> plans = round -> new FixedPlan(
                round == 0 ? List.of(new RunStateMachine.ReplicateRange(0, 0, 100_000, false)) : List.of(),
                null,
                () -> 128,
                () -> 4096);
        List<OpenBatch> dealt = new ArrayList<>();
        while (!machine.state.hasEnded()) {
            machine.advance(plans.apply(machine.round), new RunStateMachine.Demand(6, 6), 1000, 0);
            for (OpenBatch batch : List.copyOf(machine.open)) {
                dealt.add(batch);
                machine.stored(0, batch.first());
            }
        }

        assertThat(dealt)
                .extracting(OpenBatch::count)
                .startsWith(128, 128, 256, 512, 1024, 2048, 4096, 4096)
                .endsWith(128, 32);
        assertThat(dealt).allMatch(batch -> batch.first() % batch.count() == 0);
    }

    @Test
    void anUpgradeStartsAnUnfinishedRunAgainAndEarlierNewsNoLongerCounts() {
        RunStateMachine machine = running();
        machine.stored(0, 0);
        machine.upgrade(1);
        assertThat(machine.restarts).isZero();

        machine.upgrade(2);
        assertThat(machine.advance(EIGHT_IN_FOURS, TWO, 1000, 0)).contains(Kind.OPENED);
        machine.confirmed(Kind.OPENED);
        machine.advance(EIGHT_IN_FOURS, TWO, 1000, 0);
        assertThat(machine.readyBatches()).isEqualTo(2);
        RunStateMachine.unlessOutdated(0, each -> each.stored(0, 4)).accept(machine);
        assertThat(machine.replicatesDone).isZero();
        RunStateMachine.unlessOutdated(1, each -> each.stored(0, 4)).accept(machine);
        assertThat(machine.replicatesDone).isEqualTo(4);

        machine.cancel();
        machine.upgrade(3);
        assertThat(machine.restarts).isEqualTo(1);
    }

    @Test
    void aRunOfANewerReleaseFailsAndIsNotMixed() {
        RunStateMachine machine = running();
        machine.upgrade(0);
        assertThat(machine.error).contains("numerics version 1", "submit it again");
    }

    @Test
    void aDeathCountsOnlyAgainstABatchThatHadBegunUnderTheLatestLease() {
        RunStateMachine machine = running();
        assertThat(machine.lease(FIRST, 0, "early")).isPresent();
        machine.expire(FIRST, 1);
        assertThat(machine.lease(FIRST, 0, "late"))
                .as("the decision was about an earlier state")
                .isEmpty();
        assertThat(machine.lease(FIRST, 1, "guilty")).isPresent();
        machine.started(FIRST, 2);
        machine.expire(FIRST, 1);
        assertThat(machine.open.get(0).lostWorkers()).isEmpty();

        machine.expire(FIRST, 2);
        assertThat(machine.open.get(0).lostWorkers()).containsExactly("guilty");
    }

    @Test
    void aCrashOfTheEmbeddedPlatformIsALossAndAnOrderlyStopIsNone() {
        RunStateMachine machine = running();
        machine.lease(FIRST, 0, "stopped");
        machine.started(FIRST, 1);
        machine.serviceStopping();
        machine.brokerEmptied();
        machine.lease(FIRST, 1, "crashed");
        machine.started(FIRST, 2);
        machine.brokerEmptied();

        assertThat(machine.open.get(0).lostWorkers()).containsExactly("crashed");
        assertThat(machine.readyBatches()).isEqualTo(2);
    }

    @Test
    void resultsThatAreNotStoredInTimeAreSimulatedAgain() {
        RunStateMachine machine = running();
        machine.lease(FIRST, 0, "worker");
        machine.delivered(FIRST, 1, 5000);

        machine.advance(EIGHT_IN_FOURS, TWO, 1000, 5999);
        assertThat(machine.open.get(0).phase()).isEqualTo(OpenBatch.Phase.DELIVERED);
        machine.advance(EIGHT_IN_FOURS, TWO, 1000, 6000);
        assertThat(machine.open.get(0).phase()).isEqualTo(OpenBatch.Phase.READY);
    }
}
