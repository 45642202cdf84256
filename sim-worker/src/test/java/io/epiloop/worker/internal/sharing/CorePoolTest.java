package io.epiloop.worker.internal.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CorePoolTest {
    private static final Duration TURN = Duration.ofMillis(200);

    private final List<String> computed = new CopyOnWriteArrayList<>();
    private final AtomicLong nanos = new AtomicLong();
    private final CorePool pool = new CorePool(1, TURN, nanos::get);

    private Thread queue(CorePool cores, String run, int order) {
        return BackgroundThread.startUntilBlocked(() -> {
            try (CorePool.Turn unused = cores.take(run, order, () -> false)) {
                computed.add(run + " " + order);
            }
        });
    }

    private void pass(long milliseconds) {
        nanos.addAndGet(milliseconds * 1_000_000);
    }

    @Test
    void asManyBatchesComputeAtOnceAsThereAreThreads() throws InterruptedException {
        CorePool two = new CorePool(2, TURN, nanos::get);
        try (CorePool.Turn unused = two.take("run", 1, () -> false)) {
            queue(two, "run", 2).join();
            CorePool.Turn last = two.take("run", 3, () -> false);
            Thread fourth = queue(two, "run", 4);
            assertThat(computed).containsExactly("run 2");

            last.close();
            fourth.join();
            assertThat(computed).containsExactly("run 2", "run 4");
        }
    }

    @Test
    void afterItsTurnABatchYieldsToOtherRunsAndNotToYoungerBatchesOfItsOwn() {
        try (CorePool.Turn turn = pool.take("long", 1, () -> false)) {
            queue(pool, "long", 2);
            queue(pool, "short", 4);
            queue(pool, "short", 3);
            pass(199);
            turn.yieldIfDue();
            assertThat(computed).isEmpty();

            pass(1);
            turn.yieldIfDue();
            assertThat(computed).containsExactly("short 3", "short 4");
            assertThat(turn.busySeconds()).isEqualTo(0.2);
        }
    }

    @Test
    void aRunThatHasHadMuchLessDoesNotWaitForTheEndOfATurn() {
        try (CorePool.Turn turn = pool.take("long", 1, () -> false)) {
            pass(5000);
            turn.lendDuring(() -> "a new turn begins");
            queue(pool, "short", 2);

            turn.yieldIfDue();
            assertThat(computed).containsExactly("short 2");
        }
    }

    @Test
    void aWaitForADecisionFreesTheCoreAndIsNotCharged() {
        try (CorePool.Turn turn = pool.take("run", 1, () -> false)) {
            Thread second = queue(pool, "run", 2);

            assertThat(turn.lendDuring(() -> {
                        while (second.isAlive()) {
                            Thread.onSpinWait();
                        }
                        pass(1000);
                        return "decision";
                    }))
                    .isEqualTo("decision");
            assertThat(computed).containsExactly("run 2");
            assertThat(turn.busySeconds()).isZero();
        }
    }

    @Test
    void aBatchThatIsDroppedLeavesTheQueueAndTakesNoCore() throws InterruptedException {
        try (CorePool.Turn unused = pool.take("run", 1, () -> false)) {
            assertThatThrownBy(() -> pool.take("run", 2, () -> true)).isInstanceOf(CancellationException.class);
        }
        queue(pool, "run", 3).join();
        assertThat(computed).containsExactly("run 3");
    }

    @Test
    void aPoolWithoutThreadsIsRefused() {
        assertThatThrownBy(() -> new CorePool(0, TURN, nanos::get)).hasMessage("EPILOOP_THREADS must be at least 1");
    }
}
