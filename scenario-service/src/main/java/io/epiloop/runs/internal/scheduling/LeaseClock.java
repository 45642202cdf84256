package io.epiloop.runs.internal.scheduling;

import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Topic;
import io.epiloop.protocol.internal.Heartbeats;
import io.epiloop.support.Deliveries;
import io.epiloop.support.internal.RecordSender;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The clock by which leases expire. It sends a tick through the heartbeats' partition each second, and time passes only as the ticks
 * come back. Of several instances, only the one that reads that partition hears its own ticks, and that one schedules.
 */
final class LeaseClock {
    private static final long LONGEST_GAP_MS = 10_000;

    private final String instance = UUID.randomUUID() + "/";
    private final RecordSender sender;
    private final LongSupplier nowMs;

    private CompletableFuture<Void> sending = CompletableFuture.completedFuture(null);
    private volatile long acknowledgedAtMs;
    private volatile long heardAtMs;
    private volatile long delayMs;
    private volatile @Nullable Throwable refusal;
    private long countedAtMs;

    /** @param nowMs a clock that never goes back */
    LeaseClock(RecordSender sender, LongSupplier nowMs) {
        this.sender = sender;
        this.nowMs = nowMs;
        acknowledgedAtMs = nowMs.getAsLong();
        heardAtMs = acknowledgedAtMs - LONGEST_GAP_MS;
        countedAtMs = acknowledgedAtMs;
    }

    /** To be called once a second, by one thread. */
    void sendTick() {
        if (sending.isDone()) {
            sending = sender.send(
                            Topic.PROGRESS,
                            Heartbeats.KEY,
                            Progress.newBuilder()
                                    .setTick(instance + nowMs.getAsLong())
                                    .build())
                    .whenComplete((sent, failure) -> {
                        refusal = failure == null || Deliveries.isOutage(failure) ? null : failure;
                        if (failure == null) {
                            acknowledgedAtMs = nowMs.getAsLong();
                        }
                    });
        }
    }

    /**
     * Returns whether a second has passed. Ticks that piled up during an outage count as one, because the workers' heartbeats of that
     * time may still be on their way. Only one thread may call it.
     */
    boolean heard(String tick) {
        if (!tick.startsWith(instance)) {
            return false;
        }
        long sentAtMs = Long.parseLong(tick.substring(instance.length()));
        heardAtMs = nowMs.getAsLong();
        delayMs = heardAtMs - sentAtMs;
        if (sentAtMs < countedAtMs) {
            return false;
        }
        countedAtMs = heardAtMs + 1;
        return true;
    }

    /** Whether this instance gets the heartbeats, and so is the one to schedule. */
    boolean isRunning() {
        return nowMs.getAsLong() - heardAtMs < LONGEST_GAP_MS;
    }

    boolean isKafkaAway() {
        return nowMs.getAsLong() - acknowledgedAtMs >= LONGEST_GAP_MS;
    }

    /** Why Kafka refused the latest tick, unless it was only away. */
    Optional<Throwable> refusal() {
        return Optional.ofNullable(refusal);
    }

    double secondsSinceHeard() {
        return (double) (nowMs.getAsLong() - heardAtMs) / 1000;
    }

    /** How long the latest tick took to come back. */
    double delaySeconds() {
        return (double) delayMs / 1000;
    }
}
