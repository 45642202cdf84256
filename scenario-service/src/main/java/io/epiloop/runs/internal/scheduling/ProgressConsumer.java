package io.epiloop.runs.internal.scheduling;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Topic;
import io.epiloop.runs.internal.store.RunStateMachine;
import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.support.Deliveries;
import io.epiloop.support.internal.Causes;
import io.epiloop.support.internal.FailureAdvice;
import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Reads the progress topic, on which workers and metrics-service report, and passes each record to its run. */
@Singleton
final class ProgressConsumer {
    private final Deliveries deliveries;
    private final RunStore runs;
    private final Dispatcher dispatcher;
    private final BatchPace pace;
    private final RunGauges gauges;

    ProgressConsumer(Deliveries deliveries, RunStore runs, Dispatcher dispatcher, BatchPace pace, RunGauges gauges) {
        this.deliveries = deliveries;
        this.runs = runs;
        this.dispatcher = dispatcher;
        this.pace = pace;
        this.gauges = gauges;
    }

    @Incoming("runs-progress")
    @Blocking
    void onProgress(byte[] record) {
        gauges.whileReadingProgress(
                () -> deliveries.deliver(Topic.PROGRESS, record, Progress.parser(), this::take, this::failRun));
    }

    /** Without this news the run would repeat the batch, and the database would refuse the same news again. */
    private void failRun(Progress news, Throwable failure) {
        if (Causes.innermost(failure) instanceof SQLException) {
            runOf(news).map(UUID::fromString).ifPresent(run -> {
                runs.fail(run, FailureAdvice.explain("scenario-service", "record the run's progress", failure));
                dispatcher.wake(run);
            });
        }
    }

    private static Optional<String> runOf(Progress news) {
        return switch (news.getNewsCase()) {
            case CONFIRMED -> Optional.of(news.getConfirmed().getRunId());
            case STORED -> Optional.of(news.getStored().getRunId());
            case FAILED -> Optional.of(news.getFailed().getBatch().getRunId());
            case STARTED -> Optional.of(news.getStarted().getBatch().getRunId());
            case ENDED -> Optional.of(news.getEnded().getBatch().getRunId());
            case MEASURED -> Optional.of(news.getMeasured().getBatch().getRunId());
            case HEARTBEAT, TICK, REFUSED, WAITING, NEWS_NOT_SET -> Optional.empty();
        };
    }

    private void take(Progress news) {
        switch (news.getNewsCase()) {
            case CONFIRMED ->
                tell(
                        news.getConfirmed().getRunId(),
                        news.getConfirmed().getRestarts(),
                        machine -> machine.confirmed(news.getConfirmed().getKind()));
            case STORED -> {
                BatchId batch = news.getStored();
                runs.tell(batch, machine -> machine.stored(batch.getVariant(), batch.getFirst()));
                dispatcher.wake(UUID.fromString(batch.getRunId()));
            }
            case FAILED ->
                tell(
                        news.getFailed().getBatch().getRunId(),
                        news.getFailed().getBatch().getRestarts(),
                        machine -> machine.fail(news.getFailed().getError()));
            case STARTED -> {
                Progress.Attempt attempt = news.getStarted();
                runs.tell(attempt.getBatch(), machine -> machine.started(attempt.getBatch(), attempt.getLease()));
            }
            case ENDED -> ended(news.getEnded());
            case HEARTBEAT -> dispatcher.heard(news.getHeartbeat());
            case TICK -> dispatcher.heardTick(news.getTick());
            case MEASURED -> {
                runs.keepOutcomes(news.getMeasured());
                dispatcher.wake(UUID.fromString(news.getMeasured().getBatch().getRunId()));
            }
            case REFUSED, WAITING -> {
                // Only workers of release 0.1.0 send these, and they get no lease.
            }
            case NEWS_NOT_SET -> throw new IllegalArgumentException("the record holds no news");
        }
    }

    private void ended(Progress.Attempt attempt) {
        if (attempt.getBusySeconds() > 0) {
            BatchId batch = attempt.getBatch();
            pace.timed(batch, attempt.getBusySeconds());
            runs.tell(batch, machine -> machine.delivered(batch, attempt.getLease(), System.currentTimeMillis()));
            dispatcher.ended(attempt);
        }
    }

    private void tell(String runId, int restarts, Consumer<RunStateMachine> news) {
        runs.tell(UUID.fromString(runId), RunStateMachine.unlessOutdated(restarts, news));
        dispatcher.wake(UUID.fromString(runId));
    }
}
