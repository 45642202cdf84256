package io.epiloop.runs.internal.store;

import io.epiloop.protocol.RunNotice.Kind;
import io.epiloop.support.RunState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A run's life cycle as a plain state machine, with no clock, database or Kafka of its own. News comes in through its methods, and
 * {@link #takeDue} says what to publish. Any news may be lost, late or repeated, so whatever is not acknowledged falls due again.
 */
public final class RunStateMachine {
    /**
     * The replicates [first, end) of a variant or a trial.
     *
     * @param watched whether the study needs their outcomes
     */
    public record ReplicateRange(int variant, int first, int end, boolean watched) {}

    /** One round of the study. It has tasks to simulate or a notice to send; with neither, the run is complete. */
    public interface Plan {
        List<ReplicateRange> tasks();

        @Nullable
        Kind notice();

        String stage();

        /** A forecast of the replicates still to run, including this round's. */
        long replicatesLeft();

        /** The batch size to start a task with, if it should make at least {@code pieces} batches. */
        int forecastBatchSize(int task, int pieces);

        /** The batch size that suits the measured pace of a task; 0 until one of its batches has ended. */
        int measuredBatchSize(int task);
    }

    /** Where the round's next batch starts, and its least size. Both {@code first} and the size are 0 before a task's first batch. */
    record Cursor(int task, int first, int batchSize) {
        static final Cursor START = new Cursor(0, 0, 0);
    }

    /**
     * A batch that has been dealt out and is not yet stored.
     *
     * @param unmeasured whether the study still lacks its watched outcomes
     * @param dueAtMs when it is to be sent, or sent again
     */
    public record OpenBatch(
            int variant, int first, int count, boolean unmeasured, int sends, int refusals, long dueAtMs) {
        OpenBatch due(int newSends, int newRefusals, long atMs) {
            return new OpenBatch(variant, first, count, unmeasured, newSends, newRefusals, atMs);
        }
    }

    /** What has to be published now. */
    public record Due(Optional<Kind> notice, List<OpenBatch> batches) {}

    static final long NOTICE_RESEND_MS = 10_000;

    /** After this many refusals, a batch has tried each of the usual 12 partitions. */
    private static final int MOST_REFUSALS = 12;

    final List<OpenBatch> open = new ArrayList<>();
    RunState state = RunState.QUEUED;

    @Nullable
    String error;

    long replicates;
    long replicatesDone;

    /** The {@link io.epiloop.protocol.Numerics} version that the run computes with. */
    int numerics;

    int restarts;
    int round;
    String stage = "";
    Cursor cursor = Cursor.START;

    /** The notice that metrics-service has yet to confirm. */
    @Nullable
    Kind notice = Kind.OPENED;

    long noticeDueAtMs;

    /** Whether metrics-service has confirmed the run's deletion, so that its row can go. */
    boolean deleted;

    RunStateMachine(long replicates) {
        this.replicates = replicates;
    }

    public int numerics() {
        return numerics;
    }

    public int restarts() {
        return restarts;
    }

    public @Nullable String error() {
        return error;
    }

    /**
     * The round whose plan {@link #takeDue} needs. While the notice of a round is unconfirmed, that is still the round before the
     * current one, because it holds the notice's conclusion. Empty before the run has been opened, and after its end.
     */
    public Optional<RoundId> roundInUse(UUID run) {
        return needsPlan()
                ? Optional.of(new RoundId(run, restarts, notice == null ? round : round - 1))
                : Optional.empty();
    }

    private boolean needsPlan() {
        return !state.hasEnded() && notice != Kind.OPENED;
    }

    /** A run never mixes two versions of the numerics, so an unfinished run of an older version starts again. */
    public void upgrade(int version) {
        if (numerics < version && !state.hasEnded()) {
            numerics = version;
            startAgain();
        }
    }

    /** Goes back to the first round. The new notice that opens the run makes metrics-service discard its results. */
    public void startAgain() {
        restarts++;
        replicatesDone = 0;
        round = 0;
        stage = "";
        cursor = Cursor.START;
        open.clear();
        notice = Kind.OPENED;
        noticeDueAtMs = 0;
    }

    /** Ignores news from before the run last started again, because it is about results that have been discarded. */
    public static Consumer<RunStateMachine> unlessOutdated(int restarts, Consumer<RunStateMachine> news) {
        return machine -> {
            if (machine.restarts == restarts) {
                news.accept(machine);
            }
        };
    }

    public void cancel() {
        end(RunState.CANCELLED, Kind.CANCELLED, null);
    }

    public void fail(String cause) {
        end(RunState.FAILED, Kind.FAILED, cause);
    }

    public void delete() {
        cancel();
        notice = Kind.DELETED;
        noticeDueAtMs = 0;
    }

    private void end(RunState last, @Nullable Kind news, @Nullable String cause) {
        if (!state.hasEnded()) {
            state = last;
            error = cause;
            stage = "";
            notice = news;
            noticeDueAtMs = 0;
            open.clear();
        }
    }

    public void confirmed(Kind kind) {
        if (kind == notice) {
            deleted = kind == Kind.DELETED;
            notice = null;
        }
    }

    /** A worker has reported a batch's watched outcomes. Returns whether the batch is open, so that they have to be kept. */
    boolean measured(int variant, int first) {
        OptionalInt found = find(variant, first);
        found.ifPresent(i -> {
            OpenBatch batch = open.get(i);
            open.set(
                    i,
                    new OpenBatch(
                            variant, first, batch.count(), false, batch.sends(), batch.refusals(), batch.dueAtMs()));
        });
        return found.isPresent();
    }

    /** metrics-service has stored a batch. If its watched outcomes were lost, it stays open and is simulated again. */
    public void stored(int variant, int first) {
        find(variant, first)
                .ifPresent(i -> replicatesDone +=
                        open.get(i).unmeasured() ? 0 : open.remove(i).count());
    }

    /** A worker has begun a batch, so its earlier refusals no longer count. */
    public void started(int variant, int first) {
        find(variant, first)
                .ifPresent(i -> open.set(
                        i, open.get(i).due(open.get(i).sends(), 0, open.get(i).dueAtMs())));
    }

    /** A worker of another version has refused a batch, which then tries the next partition. The run fails if no worker takes any. */
    public void refused(int variant, int first, String cause, long nowMs) {
        find(variant, first).ifPresent(i -> {
            open.set(i, open.get(i).due(1, open.get(i).refusals() + 1, nowMs + 500));
            if (open.stream().allMatch(batch -> batch.refusals() >= MOST_REFUSALS)) {
                fail(cause);
            }
        });
    }

    /** Makes everything due at once. The service may have stopped after it recorded a message as sent, and before it sent it. */
    public void serviceStarted() {
        noticeDueAtMs = 0;
        open.replaceAll(batch -> batch.due(batch.sends(), batch.refusals(), 0));
    }

    /**
     * Returns what is due, and records it as sent.
     *
     * <p>No batch goes out while a notice is unconfirmed, so no result reaches metrics-service before its run does. New batches are
     * cut only while fewer than {@code limit} are open. The wait before a batch is sent again doubles each time, because the batch
     * may be slow and not lost.
     *
     * @param plan that of {@link #roundInUse}; null while it is being prepared, and then nothing is due
     */
    public Due takeDue(@Nullable Plan plan, int limit, long resendMs, long nowMs) {
        if (plan == null && needsPlan()) {
            return new Due(Optional.empty(), List.of());
        }
        if (plan != null && notice == null && !state.hasEnded() && advance(plan, limit)) {
            round++;
            cursor = Cursor.START;
        }
        if (notice != null && noticeDueAtMs <= nowMs) {
            noticeDueAtMs = nowMs + NOTICE_RESEND_MS;
            return new Due(Optional.of(notice), List.of());
        }
        List<OpenBatch> due =
                open.stream().filter(batch -> batch.dueAtMs() <= nowMs).toList();
        open.replaceAll(batch -> batch.dueAtMs() > nowMs
                ? batch
                : batch.due(batch.sends() + 1, batch.refusals(), nowMs + (resendMs << Math.min(batch.sends(), 6))));
        return new Due(Optional.empty(), due);
    }

    /** Deals out as much of the round as the limit allows, and returns whether the round is over. */
    private boolean advance(Plan plan, int limit) {
        state = RunState.RUNNING;
        List<ReplicateRange> tasks = plan.tasks();
        if (plan.notice() != null) {
            notice = plan.notice();
            noticeDueAtMs = 0;
        } else if (tasks.isEmpty()) {
            replicates = replicatesDone;
            end(RunState.COMPLETED, null, null);
        } else if (cursor.equals(Cursor.START)) {
            replicates = replicatesDone + plan.replicatesLeft();
            stage = plan.stage();
        }
        while (open.size() < limit && cursor.task() < tasks.size()) {
            deal(plan, tasks.get(cursor.task()), (limit - 1) / tasks.size() + 1, limit);
        }
        return open.isEmpty();
    }

    /**
     * Cuts the next batch of a task. Batches grow if they prove quick, and shrink towards the task's end so that the workers finish
     * together. Each ends on a multiple of its size, in line with the blocks of the summaries.
     */
    private void deal(Plan plan, ReplicateRange task, int pieces, int limit) {
        int first = Math.max(task.first(), cursor.first());
        int least = cursor.batchSize() > 0 ? cursor.batchSize() : plan.forecastBatchSize(cursor.task(), pieces);
        int evenShare = Integer.highestOneBit(2 * ((task.end() - first) / limit));
        int size = Math.max(
                least,
                Math.min(plan.measuredBatchSize(cursor.task()), Math.min(evenShare, Integer.lowestOneBit(first))));
        int end = Math.min((first / size + 1) * size, task.end());
        open.add(new OpenBatch(task.variant(), first, end - first, task.watched(), 0, 0, 0));
        cursor = end == task.end() ? new Cursor(cursor.task() + 1, 0, 0) : new Cursor(cursor.task(), end, least);
    }

    private OptionalInt find(int variant, int first) {
        return IntStream.range(0, open.size())
                .filter(i -> open.get(i).variant() == variant && open.get(i).first() == first)
                .findFirst();
    }
}
