package io.epiloop.runs.internal.store;

import io.epiloop.protocol.RunNotice.Kind;
import io.epiloop.support.RunState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A run's life cycle as a plain state machine: news comes in, and {@link #owed} says what to publish. Any news may be lost,
 * late or repeated. Whatever is not acknowledged falls due again.
 */
public final class RunStateMachine {
    /** The replicates [first, end) of a variant or a trial. The study needs the outcomes of one that is watched. */
    public record Task(int variant, int first, int end, boolean watched) {}

    /** One round: tasks, or a notice, or a failure. With none of them, the run is complete. */
    public interface Plan {
        List<Task> tasks();

        @Nullable
        Kind notice();

        @Nullable
        String failure();

        String stage();

        /** A forecast, with this round. */
        long replicatesLeft();

        int batchSize(int task, int pieces);

        /** The size that the batches so far suggest; 0 if there were none. */
        int measuredSize(int task);
    }

    /** Where the round's next batch starts. Before a task's first batch, the other two are 0. */
    record Cursor(int task, int first, int batchSize) {
        static final Cursor START = new Cursor(0, 0, 0);
    }

    /** A batch that is dealt and not yet stored. */
    public record Open(int variant, int first, int count, boolean unmeasured, int sends, int refusals, long dueAtMs) {
        Open due(int newSends, int newRefusals, long atMs) {
            return new Open(variant, first, count, unmeasured, newSends, newRefusals, atMs);
        }
    }

    public record Owed(Optional<Kind> notice, List<Open> batches) {}

    static final long NOTICE_RESEND_MS = 10_000;

    /** Enough for each batch to have gone round the partitions. */
    private static final int MOST_REFUSALS = 12;

    final List<Open> open = new ArrayList<>();
    RunState state = RunState.QUEUED;

    public @Nullable String error;

    long replicates;
    long replicatesDone;
    /** The version of the numbers that the run computes. */
    public int numerics;

    public int restarts;
    public int round;
    String stage = "";
    Cursor cursor = Cursor.START;

    /** The one that metrics-service has yet to confirm. */
    @Nullable
    Kind notice = Kind.OPENED;

    long noticeDueAtMs;

    /** Deleted, here and in metrics-service. */
    boolean gone;

    RunStateMachine(long replicates) {
        this.replicates = replicates;
    }

    /** A run never mixes two versions, so one that an upgrade finds unfinished starts again. Says whether it does. */
    public boolean upgrade(int version) {
        if (numerics >= version || state.hasEnded()) {
            return false;
        }
        numerics = version;
        restarts++;
        replicatesDone = 0;
        round = 0;
        stage = "";
        cursor = Cursor.START;
        open.clear();
        notice = Kind.OPENED;
        noticeDueAtMs = 0;
        return true;
    }

    /** News that was sent before the run's latest restart is about results that have been discarded. */
    public static Consumer<RunStateMachine> unlessOutdated(int restarts, Consumer<RunStateMachine> news) {
        return life -> {
            if (life.restarts == restarts) {
                news.accept(life);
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
            gone = kind == Kind.DELETED;
            notice = null;
        }
    }

    /** Says whether the batch's outcomes were still wanted, and so have to be kept. */
    boolean measured(int variant, int first) {
        OptionalInt found = find(variant, first);
        found.ifPresent(i -> {
            Open batch = open.get(i);
            open.set(
                    i,
                    new Open(variant, first, batch.count(), false, batch.sends(), batch.refusals(), batch.dueAtMs()));
        });
        return found.isPresent();
    }

    /** A batch whose outcomes went missing stays open, and is simulated again. */
    public void stored(int variant, int first) {
        find(variant, first)
                .ifPresent(i -> replicatesDone +=
                        open.get(i).unmeasured() ? 0 : open.remove(i).count());
    }

    public void started(int variant, int first) {
        find(variant, first)
                .ifPresent(i -> open.set(
                        i, open.get(i).due(open.get(i).sends(), 0, open.get(i).dueAtMs())));
    }

    /** By a worker of another version. The batch tries the next partition, until it is clear that no worker takes any. */
    public void refused(int variant, int first, String cause, long nowMs) {
        find(variant, first).ifPresent(i -> {
            open.set(i, open.get(i).due(1, open.get(i).refusals() + 1, nowMs + 500));
            if (open.stream().allMatch(batch -> batch.refusals() >= MOST_REFUSALS)) {
                fail(cause);
            }
        });
    }

    /** After a start of the service, nothing is known to be on a topic. */
    public void restarted() {
        noticeDueAtMs = 0;
        open.replaceAll(batch -> batch.due(batch.sends(), batch.refusals(), 0));
    }

    /**
     * Batches wait for each notice to be confirmed, so that no result reaches metrics-service before its run does. They are cut
     * only as the window has room. The wait for one doubles with each send, because it may be slow and not lost.
     */
    public Owed owed(IntFunction<Plan> plans, int window, long resendMs, long nowMs) {
        while (notice == null && !state.hasEnded() && advance(plans.apply(round), window)) {
            round++;
            cursor = Cursor.START;
        }
        if (notice != null && noticeDueAtMs <= nowMs) {
            noticeDueAtMs = nowMs + NOTICE_RESEND_MS;
            return new Owed(Optional.of(notice), List.of());
        }
        List<Open> due = open.stream().filter(batch -> batch.dueAtMs() <= nowMs).toList();
        open.replaceAll(batch -> batch.dueAtMs() > nowMs
                ? batch
                : batch.due(batch.sends() + 1, batch.refusals(), nowMs + (resendMs << Math.min(batch.sends(), 6))));
        return new Owed(Optional.empty(), due);
    }

    /** Returns whether the round is over. */
    private boolean advance(Plan plan, int window) {
        state = RunState.RUNNING;
        List<Task> tasks = plan.tasks();
        String failure = plan.failure();
        if (failure != null) {
            fail(failure);
        } else if (plan.notice() != null) {
            notice = plan.notice();
            noticeDueAtMs = 0;
        } else if (tasks.isEmpty()) {
            replicates = replicatesDone;
            end(RunState.COMPLETED, null, null);
        } else if (cursor.equals(Cursor.START)) {
            replicates = replicatesDone + plan.replicatesLeft();
            stage = plan.stage();
        }
        while (open.size() < window && cursor.task() < tasks.size()) {
            deal(plan, tasks.get(cursor.task()), (window - 1) / tasks.size() + 1, window);
        }
        return open.isEmpty();
    }

    /** Batches that prove quick grow, and shrink again so that the workers finish together. Each ends on a multiple of its size. */
    private void deal(Plan plan, Task task, int pieces, int window) {
        int first = Math.max(task.first(), cursor.first());
        int least = cursor.batchSize() > 0 ? cursor.batchSize() : plan.batchSize(cursor.task(), pieces);
        int evenShare = Integer.highestOneBit(2 * ((task.end() - first) / window));
        int size = Math.max(
                least, Math.min(plan.measuredSize(cursor.task()), Math.min(evenShare, Integer.lowestOneBit(first))));
        int end = Math.min((first / size + 1) * size, task.end());
        open.add(new Open(task.variant(), first, end - first, task.watched(), 0, 0, 0));
        cursor = end == task.end() ? new Cursor(cursor.task() + 1, 0, 0) : new Cursor(cursor.task(), end, least);
    }

    private OptionalInt find(int variant, int first) {
        return IntStream.range(0, open.size())
                .filter(i -> open.get(i).variant() == variant && open.get(i).first() == first)
                .findFirst();
    }
}
