package io.epiloop.runs.internal.scheduling;

import io.epiloop.protocol.Progress.Attempt;
import io.epiloop.protocol.Progress.Heartbeat;
import io.epiloop.protocol.internal.Heartbeats;
import io.epiloop.runs.internal.config.ScenarioServiceConfig;
import io.epiloop.runs.internal.sharing.WorkerPool;
import io.epiloop.runs.internal.store.ActiveRunStore;
import io.epiloop.runs.internal.store.RunStateMachine;
import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.support.Deliveries;
import io.epiloop.support.internal.Causes;
import io.epiloop.support.internal.FailureAdvice;
import io.epiloop.support.internal.RecordSender;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jboss.logging.Logger;

/** Runs the {@link SchedulingPass} on one thread: at once when there is news, and otherwise every second. */
@Singleton
public final class Dispatcher {
    private static final Logger LOG = Logger.getLogger(Dispatcher.class);
    private static final int SHORTEST_LEASE_SECONDS = 2 * Heartbeats.PERIOD_SECONDS;
    private static final long SECOND_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** A longer pass is followed by a pause of the same length, which leaves the database time for the workers' news. */
    private static final long LONGEST_PASS_WITHOUT_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private final RunStore runs;
    private final ActiveRunStore active;
    private final RunGauges gauges;
    private final ScenarioServiceConfig config;
    private final LeaseClock clock;
    private final WorkerPool pool;
    private final SchedulingPass pass;
    private final RepeatedFault refusals = new RepeatedFault(LOG);

    /** News for the pool, which only the dispatcher's thread touches. Each item returns whether it calls for a pass. */
    private final BlockingQueue<BooleanSupplier> news = new ArrayBlockingQueue<>(10_000);

    private final Set<UUID> woken = ConcurrentHashMap.newKeySet();
    private final Thread thread = new Thread(this::work, "epiloop-dispatcher");
    private final Thread ticker = new Thread(this::sendTicks, "epiloop-lease-clock");
    private volatile boolean stopping;

    Dispatcher(
            RunStore runs,
            ActiveRunStore active,
            Outbox outbox,
            BatchPace pace,
            RunGauges gauges,
            BacklogStore backlog,
            RecordSender sender,
            ScenarioServiceConfig config) {
        if (config.leaseSeconds() < SHORTEST_LEASE_SECONDS) {
            throw new IllegalArgumentException("EPILOOP_LEASE_SECONDS must be at least " + SHORTEST_LEASE_SECONDS
                    + ", because a worker renews its leases every " + Heartbeats.PERIOD_SECONDS + " seconds");
        }
        this.runs = runs;
        this.active = active;
        this.gauges = gauges;
        this.config = config;
        this.clock = new LeaseClock(sender, () -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime()));
        this.pool = new WorkerPool(config.leaseSeconds());
        this.pass = new SchedulingPass(active, outbox, pace, pool, gauges, backlog, this::wake);
    }

    void start(@Observes StartupEvent event) {
        tellAll(machine -> {
            machine.serviceStarted();
            if (config.emptyBroker()) {
                machine.brokerEmptied();
            }
        });
        for (Thread each : List.of(thread, ticker)) {
            each.setDaemon(true);
            each.start();
        }
    }

    /** The database may be away, so the stop waits only briefly for it. */
    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        stopping = true;
        LockSupport.unpark(thread);
        thread.join(3000);
    }

    /** Has the run served as soon as possible. Any thread may call it. */
    public void wake(UUID run) {
        woken.add(run);
        LockSupport.unpark(thread);
    }

    void heard(Heartbeat heartbeat) {
        // After a stop, the topic holds the heartbeats of workers that may be long gone.
        if (clock.isRunning() || System.currentTimeMillis() - heartbeat.getSentAtMs() < 1000L * config.leaseSeconds()) {
            post(() -> pool.heard(heartbeat));
        }
    }

    void ended(Attempt attempt) {
        post(() -> {
            pool.ended(attempt);
            return true;
        });
    }

    void heardTick(String tick) {
        boolean resumes = !clock.isRunning();
        if (clock.heard(tick)) {
            post(() -> {
                if (resumes) {
                    pool.resumeListening();
                    pass.serveEveryRun();
                }
                gauges.workersLost(pool.tick());
                return resumes;
            });
        }
    }

    private void post(BooleanSupplier item) {
        while (!stopping && !news.offer(item)) {
            LockSupport.parkNanos(SECOND_NANOS / 100);
        }
        LockSupport.unpark(thread);
    }

    private void sendTicks() {
        while (!stopping) {
            try {
                clock.sendTick();
            } catch (RuntimeException | OutOfMemoryError e) {
                LOG.warnf("The clock of the leases has to wait: %s", e);
            }
            LockSupport.parkNanos(SECOND_NANOS);
        }
    }

    private void work() {
        long sweepDueAt = System.nanoTime();
        boolean isDue = false;
        while (!stopping) {
            long startedAt = System.nanoTime();
            boolean sweeps = startedAt - sweepDueAt >= 0;
            if (sweeps) {
                sweepDueAt = startedAt + SECOND_NANOS;
            }
            try {
                isDue = (takeNews() || isDue || sweeps || !woken.isEmpty()) && schedule(sweeps);
            } catch (RuntimeException | OutOfMemoryError e) {
                reportFailedPass(e);
                pass.serveEveryRun();
                isDue = false;
                pause(SECOND_NANOS);
            }
            long took = System.nanoTime() - startedAt;
            if (took > LONGEST_PASS_WITHOUT_PAUSE_NANOS) {
                pause(Math.min(took, SECOND_NANOS / 4));
            }
            if (!isDue && news.isEmpty() && woken.isEmpty()) {
                LockSupport.parkNanos(sweepDueAt - System.nanoTime());
            }
        }
        try {
            if (clock.isRunning()) {
                tellAll(RunStateMachine::serviceStopping);
            }
        } catch (RuntimeException e) {
            LOG.debugf("The stop was not recorded: %s", e);
        }
    }

    /** A statement that PostgreSQL refuses would be refused in every pass, so no unfinished run could go on. */
    private void reportFailedPass(Throwable failure) {
        if (Deliveries.isOutage(failure) || !(Causes.innermost(failure) instanceof SQLException)) {
            LOG.warnf("The runs have to wait: %s", failure);
            return;
        }
        refusals.report("The database refuses the scheduler's statement", failure);
        try {
            runs.failAll(FailureAdvice.explain("scenario-service", "schedule the run", failure))
                    .forEach(run -> LOG.errorf("Run %s cannot be scheduled, and has failed", run));
        } catch (RuntimeException e) {
            LOG.debugf("The failure was not recorded: %s", e);
        }
    }

    private boolean takeNews() {
        boolean callsForPass = false;
        for (int left = news.size(); left > 0; left--) {
            callsForPass |= news.remove().getAsBoolean();
        }
        return callsForPass;
    }

    /** Returns whether another pass should follow at once. */
    private boolean schedule(boolean sweeps) {
        Set<UUID> changed = Set.copyOf(woken);
        woken.removeAll(changed);
        if (sweeps && clock.isRunning()) {
            gauges.refresh(clock.delaySeconds());
        }
        if (clock.isRunning()) {
            return pass.run(changed, sweeps);
        }
        if (sweeps) {
            pass.standBy(clock);
        }
        return false;
    }

    private void pause(long nanos) {
        for (long until = System.nanoTime() + nanos; !stopping && until - System.nanoTime() > 0; ) {
            LockSupport.parkNanos(until - System.nanoTime());
        }
    }

    private void tellAll(Consumer<RunStateMachine> event) {
        active.all().forEach(run -> runs.tell(run.id(), event));
    }
}
