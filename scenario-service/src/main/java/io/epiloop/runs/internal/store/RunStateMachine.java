package io.epiloop.runs.internal.store;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.RunNotice.Kind;
import io.epiloop.runs.internal.store.OpenBatch.Phase;
import io.epiloop.support.RunState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A run's life cycle as a plain state machine, with no clock, database or Kafka of its own. News comes in through its methods, and
 * {@link #advance} says which notice to publish. Any news may be lost, late or repeated, so whatever is not acknowledged falls due again.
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
     * How many batches to cut.
     *
     * @param ready how many should wait for a worker; at least 1
     * @param window how many the run can expect to have under way at once, which decides their size
     */
    public record Demand(int ready, int window) {}

    static final long NOTICE_RESEND_MS = 10_000;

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
     * The round whose plan {@link #advance} needs. While the notice of a round is unconfirmed, that is still the round before the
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

    /** A run never mixes two versions of the numerics, so an unfinished run of an older version starts again, and one of a newer fails. */
    public void upgrade(int version) {
        if (numerics < version && !state.hasEnded()) {
            numerics = version;
            startAgain();
        } else if (numerics > version) {
            fail("the run computes with numerics version " + numerics + ", and this release with version " + version
                    + "; submit it again");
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
        found.ifPresent(i -> open.set(i, open.get(i).measured()));
        return found.isPresent();
    }

    /** metrics-service has stored a batch. If its watched outcomes were lost, it stays open and is simulated again. */
    public void stored(int variant, int first) {
        find(variant, first)
                .ifPresent(i -> replicatesDone +=
                        open.get(i).unmeasured() ? 0 : open.remove(i).count());
    }

    /** Gives a batch its next lease, if {@code after} is still its latest. That ends the lease of any other worker. */
    public Optional<OpenBatch> lease(BatchId batch, int after, String worker) {
        return change(batch, after, each -> each.phase() != Phase.DELIVERED, each -> each.leasedTo(worker));
    }

    public void started(BatchId batch, int lease) {
        var unused = change(batch, lease, OpenBatch::isLeased, each -> each.in(Phase.STARTED));
    }

    /** The batch's results are on their topic. That counts even if the lease has just expired. */
    public void delivered(BatchId batch, int lease, long nowMs) {
        var unused = change(batch, lease, each -> each.phase() != Phase.DELIVERED, each -> each.delivered(nowMs));
    }

    /** Ends the lease of a worker that is alive, or that stopped in good order. */
    public void release(BatchId batch, int lease) {
        var unused = change(batch, lease, OpenBatch::isLeased, each -> each.in(Phase.READY));
    }

    /** Ends the lease of a worker that has fallen silent. */
    public void expire(BatchId batch, int lease) {
        var unused = change(batch, lease, OpenBatch::isLeased, OpenBatch::orphaned);
    }

    /** A worker that was taken for dead has been heard again, so it was no loss. */
    public void survived(String worker) {
        open.replaceAll(batch -> batch.withoutLoss(worker));
    }

    /** The service may have stopped after it recorded a notice as sent, and before it sent it. */
    public void serviceStarted() {
        noticeDueAtMs = 0;
    }

    /** A worker that goes while the service is stopped may have left in good order, so its batches are not to be blamed. */
    public void serviceStopping() {
        open.replaceAll(batch -> batch.isLeased() ? batch.in(Phase.SENT) : batch);
    }

    /** The broker has started empty, and the workers of the last one are gone. */
    public void brokerEmptied() {
        open.replaceAll(OpenBatch::orphaned);
    }

    /**
     * Cuts batches and moves from round to round. Returns the notice that is due, and records it as sent. No batch is cut while a
     * notice is unconfirmed, so no result reaches metrics-service before its run does.
     *
     * @param plan that of {@link #roundInUse}; null while it is being prepared, and then nothing happens
     * @param resendMs how long results may take to be stored before their batch is first simulated again
     */
    public Optional<Kind> advance(@Nullable Plan plan, Demand demand, long resendMs, long nowMs) {
        if (plan == null && needsPlan()) {
            return Optional.empty();
        }
        open.replaceAll(batch -> batch.isOverdue(resendMs, nowMs) ? batch.in(Phase.READY) : batch);
        if (plan != null && notice == null && !state.hasEnded() && cut(plan, demand)) {
            round++;
            cursor = Cursor.START;
        }
        if (notice != null && noticeDueAtMs <= nowMs) {
            noticeDueAtMs = nowMs + NOTICE_RESEND_MS;
            return Optional.of(notice);
        }
        return Optional.empty();
    }

    /** How many batches wait for a worker. */
    public int readyBatches() {
        return (int) open.stream().filter(batch -> batch.phase() == Phase.READY).count();
    }

    /** Cuts as much of the round as is in demand, and returns whether the round is over. */
    private boolean cut(Plan plan, Demand demand) {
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
        for (int ready = readyBatches(); ready < demand.ready() && cursor.task() < tasks.size(); ready++) {
            deal(plan, tasks.get(cursor.task()), (demand.window() - 1) / tasks.size() + 1, demand.window());
        }
        return open.isEmpty();
    }

    /**
     * Cuts the next batch of a task. Batches grow if they prove quick, and shrink towards the task's end so that the workers finish
     * together. Each ends on a multiple of its size, in line with the blocks of the summaries.
     */
    private void deal(Plan plan, ReplicateRange task, int pieces, int window) {
        int first = Math.max(task.first(), cursor.first());
        int least = cursor.batchSize() > 0 ? cursor.batchSize() : plan.forecastBatchSize(cursor.task(), pieces);
        int evenShare = Integer.highestOneBit(2 * ((task.end() - first) / window));
        int size = Math.max(
                least,
                Math.min(plan.measuredBatchSize(cursor.task()), Math.min(evenShare, Integer.lowestOneBit(first))));
        int end = Math.min((first / size + 1) * size, task.end());
        open.add(OpenBatch.ready(task.variant(), first, end - first, task.watched()));
        cursor = end == task.end() ? new Cursor(cursor.task() + 1, 0, 0) : new Cursor(cursor.task(), end, least);
    }

    /** News of an earlier lease, or from before the run last started again, changes nothing. */
    private Optional<OpenBatch> change(
            BatchId batch, int lease, Predicate<OpenBatch> applies, UnaryOperator<OpenBatch> change) {
        int i = find(batch.getVariant(), batch.getFirst()).orElse(-1);
        if (i < 0 || batch.getRestarts() != restarts || open.get(i).lease() != lease || !applies.test(open.get(i))) {
            return Optional.empty();
        }
        open.set(i, change.apply(open.get(i)));
        return Optional.of(open.get(i));
    }

    private OptionalInt find(int variant, int first) {
        return IntStream.range(0, open.size())
                .filter(i -> open.get(i).variant() == variant && open.get(i).first() == first)
                .findFirst();
    }
}
