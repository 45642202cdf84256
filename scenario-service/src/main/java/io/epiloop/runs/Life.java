package io.epiloop.runs;

import io.epiloop.protocol.RunNotice.Kind;
import io.epiloop.support.RunState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A run's life cycle as a plain state machine: news comes in, and {@link #owed} says what to publish. Any news may be
 * lost, late or repeated. Whatever is not acknowledged falls due again.
 */
final class Life {
    /** How the run is cut up. */
    interface Plan {
        int variants();

        int replicates(int variant);

        int batchSize(int variant, int pieces);

        /** The size that the batches so far suggest; 0 if there were none. */
        int measuredSize(int variant);
    }

    /** Where the next batch starts. The size means nothing while {@code first} is 0. */
    record Cursor(int variant, int first, int batchSize) {}

    /** A batch that is dealt and not yet stored. */
    record Open(int variant, int first, int count, int sends, int refusals, long dueAtMs) {
        Open due(int newSends, int newRefusals, long atMs) {
            return new Open(variant, first, count, newSends, newRefusals, atMs);
        }
    }

    record Owed(Optional<Kind> notice, List<Open> batches) {}

    static final long NOTICE_RESEND_MS = 10_000;

    /** Enough for each batch to have gone round the partitions. */
    private static final int MOST_REFUSALS = 12;

    final long replicates;
    final List<Open> open = new ArrayList<>();
    RunState state = RunState.QUEUED;

    @Nullable
    String error;

    long replicatesDone;
    Cursor cursor = new Cursor(0, 0, 0);

    /** The one that metrics-service has yet to confirm. */
    @Nullable
    Kind notice = Kind.OPENED;

    long noticeDueAtMs;

    /** Deleted, here and in metrics-service. */
    boolean gone;

    Life(long replicates) {
        this.replicates = replicates;
    }

    void cancel() {
        end(RunState.CANCELLED, Kind.CANCELLED, null);
    }

    void fail(String cause) {
        end(RunState.FAILED, Kind.FAILED, cause);
    }

    void delete() {
        cancel();
        notice = Kind.DELETED;
        noticeDueAtMs = 0;
    }

    private void end(RunState last, Kind news, @Nullable String cause) {
        if (!state.hasEnded()) {
            state = last;
            error = cause;
            notice = news;
            noticeDueAtMs = 0;
            open.clear();
        }
    }

    void confirmed(Kind kind) {
        if (kind == notice) {
            gone = kind == Kind.DELETED;
            notice = null;
        }
    }

    void stored(int variant, int first) {
        find(variant, first).ifPresent(i -> {
            replicatesDone += open.remove(i).count();
            state = replicatesDone == replicates ? RunState.COMPLETED : state;
        });
    }

    void started(int variant, int first) {
        find(variant, first)
                .ifPresent(i -> open.set(
                        i, open.get(i).due(open.get(i).sends(), 0, open.get(i).dueAtMs())));
    }

    /** By a worker of another version. The batch tries the next partition, until it is clear that no worker takes any. */
    void refused(int variant, int first, String cause, long nowMs) {
        find(variant, first).ifPresent(i -> {
            open.set(i, open.get(i).due(1, open.get(i).refusals() + 1, nowMs + 500));
            if (open.stream().allMatch(batch -> batch.refusals() >= MOST_REFUSALS)) {
                fail(cause);
            }
        });
    }

    /** After a start of the service, nothing is known to be on a topic. */
    void restarted() {
        noticeDueAtMs = 0;
        open.replaceAll(batch -> batch.due(batch.sends(), batch.refusals(), 0));
    }

    /**
     * Batches wait for the confirmed opening, so that no result reaches metrics-service before its run does. They are cut
     * only as the window has room. The wait for one doubles with each send, because it may be slow and not lost.
     */
    Owed owed(Supplier<Plan> plan, int window, long resendMs, long nowMs) {
        if (notice != null && noticeDueAtMs <= nowMs) {
            noticeDueAtMs = nowMs + NOTICE_RESEND_MS;
            return new Owed(Optional.of(notice), List.of());
        }
        if (notice == null && !state.hasEnded()) {
            fill(plan.get(), window);
        }
        List<Open> due = open.stream().filter(batch -> batch.dueAtMs() <= nowMs).toList();
        open.replaceAll(batch -> batch.dueAtMs() > nowMs
                ? batch
                : batch.due(batch.sends() + 1, batch.refusals(), nowMs + (resendMs << Math.min(batch.sends(), 6))));
        return new Owed(Optional.empty(), due);
    }

    private void fill(Plan plan, int window) {
        state = RunState.RUNNING;
        while (open.size() < window && cursor.variant() < plan.variants()) {
            int variant = cursor.variant();
            int size = cursor.first() > 0
                    ? cursor.batchSize()
                    : plan.batchSize(variant, (window - 1) / plan.variants() + 1);
            // Batches that prove quick grow, as far as they stay aligned, and shrink again so that the workers finish
            // together.
            int evenShare = Integer.highestOneBit(2 * ((plan.replicates(variant) - cursor.first()) / window));
            int grown = Math.min(plan.measuredSize(variant), Math.min(evenShare, Integer.lowestOneBit(cursor.first())));
            int end = Math.min(cursor.first() + Math.max(size, grown), plan.replicates(variant));
            open.add(new Open(variant, cursor.first(), end - cursor.first(), 0, 0, 0));
            cursor = end == plan.replicates(variant) ? new Cursor(variant + 1, 0, 0) : new Cursor(variant, end, size);
        }
    }

    private OptionalInt find(int variant, int first) {
        return IntStream.range(0, open.size())
                .filter(i -> open.get(i).variant() == variant && open.get(i).first() == first)
                .findFirst();
    }
}
