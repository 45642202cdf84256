package io.epiloop.runs.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** How the workers of a {@link SimulatedCluster} are shared. All times are simulated. */
@Tag("long")
class SharingSimulationTest {
    private static SimulatedCluster clusterOfRandomSize(int seed) {
        SimulatedCluster cluster = new SimulatedCluster(seed);
        for (int workers = 1 + cluster.random.nextInt(4); workers > 0; workers--) {
            cluster.addWorker(1 + cluster.random.nextInt(3));
        }
        return cluster;
    }

    private static int threads(SimulatedCluster cluster) {
        return cluster.liveWorkers().stream().mapToInt(worker -> worker.threads).sum();
    }

    @Test
    void aOneSecondRunEndsWithinTenBehindAnyMixOfWaitingAndLongRuns() {
        for (int seed = 0; seed < 300; seed++) {
            SimulatedCluster cluster = clusterOfRandomSize(seed);
            Random random = cluster.random;
            for (int waiting = random.nextInt(30); waiting > 0; waiting--) {
                SimulatedRun run = cluster.submit(1 + random.nextInt(50), 600);
                run.needsController = true;
                run.controllerIsPresent = random.nextInt(8) == 0;
            }
            for (int computing = random.nextInt(6); computing > 0; computing--) {
                cluster.submit(1 + random.nextInt(100), 600);
            }
            cluster.pass(20 + 20 * random.nextDouble());

            assertThat(cluster.passUntil(cluster.submit(4, 0.25)::isSettled, 60))
                    .as("seed %d", seed)
                    .isLessThanOrEqualTo(10);
        }
    }

    /** A run can use one thread for each batch that it holds, so the shares can be off by what the last batches leave uneven. */
    @Test
    void runsGetAboutTheSameComputeTimeWhetherTheirBatchesAreShortOrLong() {
        for (int seed = 0; seed < 20; seed++) {
            SimulatedCluster cluster = clusterOfRandomSize(seed);
            List<SimulatedRun> runs = new ArrayList<>();
            for (double secondsPerBatch : new double[] {1000, 30, 2}) {
                runs.add(cluster.submit(1_000_000, secondsPerBatch));
                cluster.pass(15);
            }
            runs.forEach(run -> run.computedSeconds = 0);

            cluster.pass(300);

            for (SimulatedRun run : runs) {
                assertThat(run.computedSeconds / (300 * threads(cluster)))
                        .as("seed %d", seed)
                        .isCloseTo(1.0 / 3, within(0.1));
                assertThat(cluster.pool.share(run.id.toString())).isBetween(0.1, 0.6);
            }
            assertThat(runs.stream().mapToDouble(run -> run.computedSeconds).sum())
                    .isGreaterThan(0.99 * 300 * threads(cluster));
        }
    }

    @Test
    void fortyWorkersAllGetWorkAndTakeAFortiethOfTheTime() {
        SimulatedCluster cluster = new SimulatedCluster(1);
        IntStream.range(0, 40).forEach(i -> cluster.addWorker(1));

        assertThat(cluster.passUntil(cluster.submit(800, 3)::isSettled, 600)).isLessThan(800 * 3 / 40.0 + 5);
        assertThat(cluster.liveWorkers()).allMatch(worker -> worker.batchesEnded >= 19);
    }

    @Test
    void aBaselineThatComesBeforeAnExternalControllersVariantCountsAsWork() {
        SimulatedCluster cluster = new SimulatedCluster(1);
        cluster.addWorker(1);
        cluster.submit(10_000, 1).namesController = true;

        cluster.pass(60);

        assertThat(cluster.backlog.backlogThreads()).isGreaterThan(100);
    }

    @Test
    void aWorkerThatJoinsTakesLongBatchesThatQueueElsewhere() {
        SimulatedCluster cluster = new SimulatedCluster(1);
        cluster.addWorker(1);
        SimulatedRun run = cluster.submit(3, 600);
        cluster.pass(60);

        cluster.addWorker(2);

        assertThat(cluster.passUntil(run::isSettled, 3000)).isLessThan(610);
        assertThat(run.computedSeconds).isCloseTo(1800, within(1.0));
    }

    @Test
    void theBacklogIsTheWorkLeftAndARunThatWaitsForAControllerHasNone() {
        SimulatedCluster cluster = new SimulatedCluster(1);
        cluster.addWorker(1);
        cluster.submit(1000, 60).needsController = true;
        cluster.pass(10);
        assertThat(cluster.backlog.backlogThreads()).isZero();

        SimulatedRun single = cluster.submit(1, 6000);
        cluster.pass(100);
        assertThat(cluster.backlog.backlogSeconds()).isCloseTo(5900, within(5.0));
        assertThat(cluster.backlog.backlogThreads())
                .as("one replicate can use one thread")
                .isEqualTo(1);

        single.machine.cancel();
        cluster.submit(1000, 6);
        cluster.pass(65);
        assertThat(cluster.backlog.backlogThreads()).isBetween(99.0, 100.0);
    }
}
