package io.epiloop.worker.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CorePoolTest {
    private final List<String> computed = new CopyOnWriteArrayList<>();

    private Thread queue(CorePool pool, String batch) {
        return BackgroundThread.startUntilBlocked(() -> {
            try (CorePool.Turn unused = pool.take()) {
                computed.add(batch);
            }
        });
    }

    @Test
    void asManyBatchesComputeAtOnceAsThereAreThreads() throws InterruptedException {
        CorePool pool = new CorePool(2, Duration.ofDays(1));
        try (CorePool.Turn unused = pool.take()) {
            queue(pool, "second").join();
            CorePool.Turn last = pool.take();
            Thread third = queue(pool, "third");
            assertThat(computed).containsExactly("second");

            last.close();
            third.join();
            assertThat(computed).containsExactly("second", "third");
        }
    }

    @Test
    void aBatchWhoseTurnIsOverGoesBehindAllThatWait() {
        CorePool pool = new CorePool(1, Duration.ZERO);
        try (CorePool.Turn turn = pool.take()) {
            queue(pool, "second");
            queue(pool, "third");
            turn.yieldIfDue();

            assertThat(computed).containsExactly("second", "third");
        }
    }

    @Test
    void aBatchKeepsItsCoreDuringItsTurnExceptWhileItWaitsForADecision() {
        CorePool pool = new CorePool(1, Duration.ofDays(1));
        try (CorePool.Turn turn = pool.take()) {
            queue(pool, "second");
            turn.yieldIfDue();
            assertThat(computed).isEmpty();

            assertThat(turn.lendDuring(() -> "decision")).isEqualTo("decision");
            assertThat(computed).containsExactly("second");
        }
    }

    @Test
    void aPoolWithoutThreadsIsRefused() {
        assertThatThrownBy(() -> new CorePool(0, Duration.ZERO)).hasMessage("EPILOOP_THREADS must be at least 1");
    }
}
