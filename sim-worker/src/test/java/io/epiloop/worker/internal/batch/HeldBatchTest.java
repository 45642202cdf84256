package io.epiloop.worker.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.protocol.Batch;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class HeldBatchTest {
    private int urgentReports;
    private final HeldBatch held = new HeldBatch(Batch.getDefaultInstance(), 0, () -> urgentReports++);

    @Test
    void aBatchGivesWayAtOnceOnlyIfItHasNeverBeenAnsweredAndIsMorePatientEachTime() {
        held.beginAttempt(() -> true);
        assertThat(held.givesWay("agent", 100)).isTrue();

        held.answeredBy("agent");
        assertThat(LongStream.of(1900, 2000, 7900, 8000).mapToObj(silenceMs -> held.givesWay("agent", silenceMs)))
                .containsExactly(false, true, false, true);
    }

    @Test
    void onlyChangesOfAWaitAndFirstAnswersOfExternalControllersAreUrgent() {
        held.answeredBy("");
        held.waitsFor(null);
        assertThat(urgentReports).isZero();

        held.waitsFor("");
        held.waitsFor("");
        assertThat(held.holding().hasAwaited()).isTrue();
        held.answeredBy("agent");
        held.answeredBy("agent");
        assertThat(held.holding().getAnsweredByList()).containsExactly("agent");
        assertThat(urgentReports).isEqualTo(2);
    }
}
