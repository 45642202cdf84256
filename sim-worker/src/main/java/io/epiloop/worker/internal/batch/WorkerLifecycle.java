package io.epiloop.worker.internal.batch;

import io.epiloop.protocol.Batch;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.Progress.Heartbeat;
import io.epiloop.protocol.RunNotice;
import io.epiloop.protocol.Topic;
import io.epiloop.protocol.internal.Heartbeats;
import io.epiloop.support.Deliveries;
import io.epiloop.support.internal.RecordSender;
import io.epiloop.worker.internal.cluster.ClusterListener;
import io.epiloop.worker.internal.sharing.MemorySlots;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Joins the cluster when the service starts, sends a heartbeat every two seconds, and gives the batches back when it stops. */
@Singleton
final class WorkerLifecycle implements ClusterListener.Receiver {
    private static final Logger LOG = Logger.getLogger(WorkerLifecycle.class);

    /** Urgent news of many batches shares one heartbeat. */
    private static final long SHORTEST_GAP_MS = 50;

    private final ClusterListener listener;
    private final Deliveries deliveries;
    private final WorkerConfig config;
    private final LeaseHolder leases;
    private final Semaphore urgentNews = new Semaphore(0);
    private volatile boolean stopping;

    WorkerLifecycle(
            ClusterListener listener,
            Deliveries deliveries,
            RecordSender sender,
            BatchRunner runner,
            WorkerConfig config,
            MeterRegistry meters) {
        this.listener = listener;
        this.deliveries = deliveries;
        this.config = config;
        MemorySlots slots = new MemorySlots(config.openBatches());
        BatchHandler handler = new BatchHandler(
                listener.worker(), sender, slots, runner::run, config.threads(), config.maxLostWorkers());
        this.leases = new LeaseHolder(
                sender,
                Executors.newCachedThreadPool(work -> daemon(work, "epiloop-batch")),
                handler::handle,
                slots::forget,
                urgentNews::release);
        meters.gauge("epiloop.worker.batches.running", leases, LeaseHolder::size);
    }

    void start(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE + 1) StartupEvent event) {
        listener.start(this);
        daemon(this::beat, "epiloop-heartbeat").start();
    }

    /** If Kafka does not take the farewell in time, the leases expire instead. */
    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        stopping = true;
        leases.leave();
        listener.stop();
        Thread farewell = daemon(this::sendHeartbeat, "epiloop-farewell");
        farewell.start();
        farewell.join(2000);
    }

    @Override
    public void onBatch(byte[] record) {
        deliveries.deliver(Topic.BATCHES, record, Batch.parser(), leases::receive);
    }

    @Override
    public void onNotice(RunNotice notice) {
        leases.receive(notice);
    }

    private void beat() {
        try {
            while (!stopping) {
                if (listener.isListening()) {
                    sendHeartbeat();
                }
                Thread.sleep(SHORTEST_GAP_MS);
                var unused = urgentNews.tryAcquire(
                        1000L * Heartbeats.PERIOD_SECONDS - SHORTEST_GAP_MS, TimeUnit.MILLISECONDS);
                urgentNews.drainPermits();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void sendHeartbeat() {
        try {
            var unused = leases.sendHeartbeat(Heartbeat.newBuilder()
                            .setWorker(listener.worker())
                            .setThreads(config.threads())
                            .setCapacity(config.openBatches())
                            .setPartition(listener.batchPartition())
                            .setNumerics(Numerics.VERSION)
                            .setSentAtMs(System.currentTimeMillis()))
                    .exceptionally(WorkerLifecycle::warn);
        } catch (RuntimeException | OutOfMemoryError e) {
            warn(e);
        }
    }

    private static @Nullable Void warn(Throwable failure) {
        LOG.warnf("A heartbeat was not sent: %s", failure);
        return null;
    }

    private static Thread daemon(Runnable work, String name) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        return thread;
    }
}
