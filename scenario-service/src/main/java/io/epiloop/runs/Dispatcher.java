package io.epiloop.runs;

import io.epiloop.support.Deliveries;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Works through the outbox on one thread: at once when something has changed, and otherwise every second. */
@Singleton
final class Dispatcher {
    private static final Logger LOG = Logger.getLogger(Dispatcher.class);

    private final Outbox outbox;
    private final RunStore runs;
    private final RunGauges gauges;
private final Semaphore changes = new Semaphore(0);
    private final Thread thread = new Thread(this::work, "epiloop-dispatcher");
    private volatile boolean stopping;

    Dispatcher(Outbox outbox, RunStore runs, RunGauges gauges) { this.gauges = gauges;
        this.outbox = outbox;
        this.runs = runs;
    }

    void start(@Observes StartupEvent event) {
        outbox.makeAllDue();
        thread.setDaemon(true);
        thread.start();
    }

    void stop(@Observes ShutdownEvent event) {
        stopping = true;
        wake();
    }

    void wake() {
        changes.release();
    }

    private void work() {
        while (!stopping) {
            try {
                outbox.unsettled().forEach(this::serve);
gauges.refresh();
            } catch (RuntimeException e) {
                LOG.warnf("The outbox has to wait: %s", e);
            }
            try {
                if (changes.tryAcquire(1, TimeUnit.SECONDS)) {
                    changes.drainPermits();
                }
            } catch (InterruptedException e) {
                return;
            }
        }
    }

    /** A run that cannot be dealt out fails, and holds up no other. */
    private void serve(UUID run) {
        try {
            outbox.serve(run);
        } catch (RuntimeException e) {
            if (stopping || Deliveries.isOutage(e)) {
                throw e;
            }
            LOG.errorf(e, "Run %s cannot be dealt out", run);
            runs.fail(run, "scenario-service failed with " + e);
        }
    }
}
