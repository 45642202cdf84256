package io.epiloop.runs.internal.scheduling;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Topic;
import io.epiloop.runs.internal.store.RunStateMachine;
import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.support.Deliveries;
import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.inject.Singleton;
import java.util.UUID;
import java.util.function.Consumer;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Reads the progress topic, on which workers and metrics-service report, and passes each record to its run. */
@Singleton
final class ProgressConsumer {
    private final Deliveries deliveries;
    private final RunStore runs;
    private final Dispatcher dispatcher;
    private final InFlightLimit limit;

    ProgressConsumer(Deliveries deliveries, RunStore runs, Dispatcher dispatcher, InFlightLimit limit) {
        this.deliveries = deliveries;
        this.runs = runs;
        this.dispatcher = dispatcher;
        this.limit = limit;
    }

    @Incoming("runs-progress")
    @Blocking
    void onProgress(byte[] record) {
        deliveries.deliver(Topic.PROGRESS, record, Progress.parser(), this::take);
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
            case REFUSED -> {
                BatchId batch = news.getRefused().getBatch();
                tell(
                        batch.getRunId(),
                        batch.getRestarts(),
                        machine -> machine.refused(
                                batch.getVariant(),
                                batch.getFirst(),
                                news.getRefused().getError(),
                                System.currentTimeMillis()));
            }
            case STARTED -> {
                BatchId batch = news.getStarted().getBatch();
                limit.heardFrom(news.getStarted().getWorker(), news.getStarted().getThreads());
                runs.tell(batch, machine -> machine.started(batch.getVariant(), batch.getFirst()));
            }
            case ENDED -> {
                limit.heardFrom(news.getEnded().getWorker(), news.getEnded().getThreads());
                limit.timed(news.getEnded().getBatch(), news.getEnded().getBusySeconds());
            }
            case ADVANCED -> runs.noteProgress(news.getAdvanced());
            case MEASURED -> {
                runs.keepOutcomes(news.getMeasured());
                dispatcher.wake(UUID.fromString(news.getMeasured().getBatch().getRunId()));
            }
            case WAITING ->
                runs.noteWait(
                        UUID.fromString(news.getWaiting().getRunId()),
                        news.getWaiting().getController().isEmpty()
                                ? null
                                : news.getWaiting().getController());
            case HEARTBEAT, TICK, NEWS_NOT_SET -> throw new IllegalArgumentException("the record holds no news");
        }
    }

    private void tell(String runId, int restarts, Consumer<RunStateMachine> news) {
        runs.tell(UUID.fromString(runId), RunStateMachine.unlessOutdated(restarts, news));
        dispatcher.wake(UUID.fromString(runId));
    }
}
