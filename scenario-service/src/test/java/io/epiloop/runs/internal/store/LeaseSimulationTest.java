package io.epiloop.runs.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.support.RunState;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The life cycle and its leases in a {@link SimulatedCluster}, under seeded schedules of faults. */
@Tag("long")
class LeaseSimulationTest {
    @Test
    void whateverFailsEveryRunEndsOnceAndACompletedOneHasEachReplicateOnce() {
        Set<RunState> endings = EnumSet.noneOf(RunState.class);
        int repeatedLeases = 0;
        for (int seed = 0; seed < 2000; seed++) {
            SimulatedCluster cluster = new SimulatedCluster(seed);
            cluster.unreliable = true;
            cluster.addWorker(2);
            Map<SimulatedRun, RunState> ended = new HashMap<>();
            Set<SimulatedRun> stopped = new HashSet<>();
            for (int faults = cluster.random.nextInt(25); faults >= 0; faults--) {
                injectFault(cluster, stopped);
                cluster.pass(4 * cluster.random.nextDouble());
                for (SimulatedRun run : cluster.runs.values()) {
                    assertThat(run.claimsMoreThanWasStored())
                            .as("seed %d", seed)
                            .isFalse();
                    assertThat(run.machine.state).isEqualTo(ended.getOrDefault(run, run.machine.state));
                    if (run.machine.state.hasEnded()) {
                        ended.put(run, run.machine.state);
                    }
                }
            }
            cluster.unreliable = false;
            cluster.addWorker(2);
            cluster.runs.values().forEach(run -> run.controllerIsPresent = true);

            assertThat(cluster.passUntil(() -> cluster.runs.values().stream().allMatch(SimulatedRun::isSettled), 3000))
                    .as("seed %d settles", seed)
                    .isFinite();
            for (SimulatedRun run : cluster.runs.values()) {
                endings.add(run.machine.state);
                assertThat(run.machine.open).isEmpty();
                assertThat(run.machine.error != null).isEqualTo(run.machine.state == RunState.FAILED);
                if (run.machine.state == RunState.COMPLETED) {
                    run.assertEachReplicateCountedOnce();
                } else {
                    assertThat(stopped.contains(run) || run.mostLosses >= 3)
                            .as("seed %d", seed)
                            .isTrue();
                }
            }
            cluster.passUntil(
                    () -> cluster.liveWorkers().stream().allMatch(worker -> worker.frozenUntil <= cluster.step), 30);
            cluster.pass(10);
            assertThat(cluster.liveWorkers())
                    .as("seed %d", seed)
                    .allMatch(worker -> worker.batchesThatNeedMemory() == 0);
            repeatedLeases += cluster.repeatedLeases;
        }
        assertThat(endings).containsExactly(RunState.COMPLETED, RunState.FAILED, RunState.CANCELLED);
        assertThat(repeatedLeases).isPositive();
    }

    private static void injectFault(SimulatedCluster cluster, Set<SimulatedRun> stopped) {
        Random random = cluster.random;
        Optional<SimulatedWorker> worker = anyOf(cluster.liveWorkers(), random);
        Optional<SimulatedRun> run = anyOf(List.copyOf(cluster.runs.values()), random);
        switch (random.nextInt(12)) {
            case 0, 1 -> cluster.submitSearch();
            case 2 -> cluster.submitSearch().needsController = true;
            case 3 -> run.ifPresent(each -> each.controllerIsPresent = !each.controllerIsPresent);
            case 4, 5 -> cluster.addWorker(1 + random.nextInt(3));
            case 6 -> worker.ifPresent(each -> each.alive = false);
            case 7 -> worker.ifPresent(SimulatedWorker::leave);
            case 8 -> worker.ifPresent(each -> each.frozenUntil = cluster.step + random.nextInt(300));
            case 9 -> cluster.restartService();
            case 10 -> cluster.kafkaAwayUntil = cluster.step + random.nextInt(200);
            default ->
                run.ifPresent(each -> {
                    stopped.add(each);
                    List.<Runnable>of(each.machine::cancel, each.machine::delete, () -> each.machine.fail("a cause"))
                            .get(random.nextInt(3))
                            .run();
                });
        }
    }

    private static <T> Optional<T> anyOf(List<T> all, Random random) {
        return all.isEmpty() ? Optional.empty() : Optional.of(all.get(random.nextInt(all.size())));
    }

    @Test
    void aBatchThatComputesOrWaitsForAnHourKeepsItsOneLeaseThroughRestartsAndOutages() {
        SimulatedCluster cluster = new SimulatedCluster(1);
        IntStream.range(0, 6).forEach(i -> cluster.addWorker(1));
        SimulatedRun slow = cluster.submit(1, 3600);
        SimulatedRun waiting = cluster.submit(1, 1);
        waiting.needsController = true;

        cluster.pass(1000);
        cluster.restartService();
        cluster.pass(1000);
        cluster.kafkaAwayUntil = cluster.step + 600 * SimulatedCluster.STEPS_A_SECOND;
        cluster.pass(1500);
        assertThat(waiting.wait.text()).isEqualTo("the external controller agent");
        waiting.controllerIsPresent = true;
        cluster.pass(110);

        assertThat(List.of(slow, waiting))
                .allMatch(run -> run.machine.state == RunState.COMPLETED && run.mostLosses == 0);
        assertThat(cluster.repeatedLeases).isZero();
    }

    @Test
    void aDeadWorkerIsALossAfterOneLeaseAndAWorkerThatLeavesIsNone() {
        SimulatedCluster cluster = new SimulatedCluster(1);
        SimulatedWorker first = cluster.addWorker(1);
        SimulatedRun run = cluster.submit(1, 1000);
        cluster.pass(30);
        SimulatedWorker second = cluster.addWorker(1);

        first.leave();
        assertThat(cluster.passUntil(() -> second.batchesThatNeedMemory() == 1, 60))
                .isLessThanOrEqualTo(1.5);
        cluster.pass(30);
        assertThat(run.mostLosses).isZero();

        SimulatedWorker third = cluster.addWorker(1);
        second.alive = false;
        assertThat(cluster.passUntil(() -> third.batchesThatNeedMemory() == 1, 60))
                .isBetween(SimulatedCluster.LEASE_SECONDS - 2.0, SimulatedCluster.LEASE_SECONDS + 2.5);
        assertThat(run.machine.open.get(0).lostWorkers()).containsExactly(second.id);
    }

    @Test
    void aFrozenWorkerThatWakesIsNoLossAndKeepsWhatItHasComputed() {
        SimulatedCluster cluster = new SimulatedCluster(1);
        SimulatedWorker worker = cluster.addWorker(1);
        SimulatedRun run = cluster.submit(1, 100);
        cluster.pass(50);

        worker.frozenUntil = cluster.step + 30 * SimulatedCluster.STEPS_A_SECOND;
        cluster.pass(25);
        assertThat(run.machine.open.get(0).lostWorkers()).hasSize(1);
        assertThat(run.wait.text()).isEqualTo("a worker; none is running");
        cluster.pass(10);
        assertThat(run.machine.open.get(0).lostWorkers()).isEmpty();

        assertThat(cluster.passUntil(run::isSettled, 100)).isFinite();
        assertThat(run.computedSeconds).isCloseTo(100, within(0.2));
    }

    @Test
    void aRunThatKillsItsWorkersFailsAndItsNeighboursDoNot() {
        for (int seed = 0; seed < 200; seed++) {
            SimulatedCluster cluster = new SimulatedCluster(seed);
            Random random = cluster.random;
            int workers = 1 + random.nextInt(3);
            List<SimulatedRun> all = IntStream.range(0, 2 + random.nextInt(4))
                    .mapToObj(i -> cluster.submit(1 + random.nextInt(6), 1 + random.nextInt(20)))
                    .toList();
            all.get(random.nextInt(all.size())).killsWorkers = true;

            cluster.passUntil(
                    () -> {
                        if (cluster.liveWorkers().size() < workers) {
                            cluster.addWorker(1 + random.nextInt(2));
                        }
                        return all.stream().allMatch(SimulatedRun::isSettled);
                    },
                    3000);

            for (SimulatedRun run : all) {
                assertThat(run.machine.state)
                        .as("seed %d", seed)
                        .isEqualTo(run.killsWorkers ? RunState.FAILED : RunState.COMPLETED);
            }
        }
    }
}
