package io.epiloop.runs.internal.scheduling;

import io.epiloop.runs.internal.store.RunStateMachine;
import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.support.Deliveries;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jboss.logging.Logger;

/** Serves the runs' outboxes on one thread: at once for a run that has changed, and every second for all unsettled runs. */
@Singleton
public final class Dispatcher {
    private static final Logger LOG = Logger.getLogger(Dispatcher.class);

    private final Outbox outbox;
    private final RunStore runs;
    private final RunGauges gauges;
    private final Set<UUID> changed = ConcurrentHashMap.newKeySet();
    private final Thread thread = new Thread(this::work, "epiloop-dispatcher");
    private volatile boolean stopping;

    Dispatcher(Outbox outbox, RunStore runs, RunGauges gauges) {
        this.outbox = outbox;
        this.runs = runs;
        this.gauges = gauges;
    }

    void start(@Observes StartupEvent event) {
        runs.unsettled().forEach(run -> runs.tell(run, RunStateMachine::serviceStarted));
        thread.setDaemon(true);
        thread.start();
    }

    void stop(@Observes ShutdownEvent event) {
        stopping = true;
    }

    /** Has the run served as soon as possible. Any thread may call it. */
    public void wake(UUID run) {
        changed.add(run);
        LockSupport.unpark(thread);
    }

    private void work() {
        long sweepDueAt = System.nanoTime();
        while (!stopping) {
            try {
                if (System.nanoTime() - sweepDueAt >= 0) {
                    sweepDueAt = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
                    changed.addAll(runs.unsettled());
                    gauges.refresh();
                }
                List.copyOf(changed).forEach(this::serve);
            } catch (RuntimeException e) {
                LOG.warnf("The outbox has to wait: %s", e);
                changed.clear();
            }
            if (changed.isEmpty()) {
                LockSupport.parkNanos(sweepDueAt - System.nanoTime());
            }
        }
    }

    /** An error that is not an outage fails this run alone, so that it does not hold up the others. */
    private void serve(UUID run) {
        changed.remove(run);
        try {
            outbox.serve(run, () -> wake(run));
        } catch (RuntimeException e) {
            if (stopping || Deliveries.isOutage(e)) {
                throw e;
            }
            LOG.errorf(e, "Run %s cannot be dealt out", run);
            runs.tell(run, machine -> machine.fail("scenario-service failed with " + e));
        }
    }
}
