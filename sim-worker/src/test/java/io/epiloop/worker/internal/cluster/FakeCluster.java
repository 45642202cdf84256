package io.epiloop.worker.internal.cluster;

import com.google.protobuf.MessageLite;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.RunNotice;
import io.epiloop.protocol.Topic;
import io.epiloop.support.internal.RecordSender;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** Stands in for Kafka: it keeps what a worker reports, and lets a test say what the rest of the cluster has reported. */
public final class FakeCluster implements RecordSender {
    public static final BatchId BATCH =
            BatchId.newBuilder().setRunId("run").setFirst(512).setCount(512).build();

    public final ClusterView view = new ClusterView();
    public final List<Progress> reports = new CopyOnWriteArrayList<>();

    @Override
    public CompletableFuture<Void> send(Topic topic, String key, MessageLite message) {
        reports.add((Progress) message);
        view.update((Progress) message);
        return CompletableFuture.completedFuture(null);
    }

    public List<Progress.NewsCase> kindsReported() {
        return reports.stream().map(Progress::getNewsCase).toList();
    }

    public void workersDieOn(BatchId batch, int workers) {
        for (int i = 0; i < workers; i++) {
            view.update(Progress.newBuilder()
                    .setStarted(Progress.Attempt.newBuilder().setBatch(batch).setWorker("worker " + i))
                    .build());
        }
    }

    public void store(BatchId batch) {
        view.update(Progress.newBuilder().setStored(batch).build());
    }

    public void announce(String run, RunNotice.Kind kind) {
        view.update(RunNotice.newBuilder().setRunId(run).setKind(kind).build());
    }
}
