package io.epiloop.runs;

import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Topic;
import io.epiloop.support.Deliveries;
import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.inject.Singleton;
import java.util.UUID;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Takes in the news of workers and metrics-service. */
@Singleton
final class ProgressConsumer {
    private final Deliveries deliveries;
    private final RunStore runs;
    private final Dispatcher dispatcher;

    ProgressConsumer(Deliveries deliveries, RunStore runs, Dispatcher dispatcher) {
        this.deliveries = deliveries;
        this.runs = runs;
        this.dispatcher = dispatcher;
    }

    @Incoming("runs-progress")
    @Blocking
    void onProgress(byte[] record) {
        deliveries.deliver(Topic.PROGRESS, record, Progress.parser(), this::take);
        dispatcher.wake();
    }

    private void take(Progress news) {
        switch (news.getNewsCase()) {
            case CONFIRMED ->
                runs.confirm(
                        UUID.fromString(news.getConfirmed().getRunId()),
                        news.getConfirmed().getKind());
            case STORED ->
                runs.markStored(
                        UUID.fromString(news.getStored().getRunId()),
                        news.getStored().getVariant(),
                        news.getStored().getFirst());
            case FAILED ->
                runs.fail(
                        UUID.fromString(news.getFailed().getBatch().getRunId()),
                        news.getFailed().getError());
            case NEWS_NOT_SET -> throw new IllegalArgumentException("the record holds no news");
        }
    }
}
