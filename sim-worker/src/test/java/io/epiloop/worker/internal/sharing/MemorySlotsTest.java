package io.epiloop.worker.internal.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MemorySlotsTest {
    private final MemorySlots slots = new MemorySlots(4);

    private List<MemorySlots.Slot> fillWith(String run) {
        return IntStream.range(0, 4).mapToObj(i -> slots.take(run, () -> false)).toList();
    }

    private boolean hasRoomFor(String run) {
        try {
            slots.take(run, () -> true).close();
            return true;
        } catch (CancellationException e) {
            return false;
        }
    }

    @Test
    void oneWaitingBatchGivesWayForEachThatQueues() throws InterruptedException {
        List<MemorySlots.Slot> waiting = fillWith("waiting");
        assertThat(waiting.get(0).giveWay()).isFalse();

        Thread small = BackgroundThread.startUntilBlocked(() -> slots.take("small", () -> false));
        assertThat(waiting.stream().map(MemorySlots.Slot::giveWay)).containsExactly(true, false, false, false);
        small.join();

        waiting.get(0).close();
        assertThat(hasRoomFor("third")).as("a slot is given up only once").isFalse();
    }

    @Test
    void aRunThatRanOutOfMemoryGetsHalfAsManySlotsAndOthersGetTheRest() {
        List<MemorySlots.Slot> large = fillWith("large");

        assertThat(large.get(0).ranOutOfMemory()).isTrue();
        large.get(0).close();
        large.get(1).close();

        assertThat(hasRoomFor("large")).isFalse();
        assertThat(hasRoomFor("small")).isTrue();
        slots.forget("large");
        assertThat(hasRoomFor("large")).isTrue();
    }

    @Test
    void aBatchThatRanOutOfMemoryAloneHasNoHope() {
        assertThat(slots.take("huge", () -> false).ranOutOfMemory()).isFalse();
    }
}
