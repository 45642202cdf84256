package io.epiloop.runs.internal.cost;

import io.epiloop.runs.internal.scheduling.Dispatcher;
import io.epiloop.runs.internal.store.RunNotes;
import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Scenario;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.UUID;
import org.jboss.logging.Logger;

/**
 * Forecasts the cost of each run that is unfinished after 3 s, one at a time. So a submission never waits for a pilot, and a short
 * run costs none.
 */
@Singleton
final class CostReviewer {
    private static final Logger LOG = Logger.getLogger(CostReviewer.class);
    private static final long PAUSE_MS = 1000;

    private record Claimed(UUID run, String scenario) {}

    private final RunStore runs;
    private final Datasets datasets;
    private final Dispatcher dispatcher;
    private final Thread thread = new Thread(this::work, "epiloop-cost-reviewer");
    private volatile boolean stopping;

    CostReviewer(RunStore runs, Datasets datasets, Dispatcher dispatcher) {
        this.runs = runs;
        this.datasets = datasets;
        this.dispatcher = dispatcher;
    }

    void start(@Observes StartupEvent event) {
        thread.setDaemon(true);
        thread.start();
    }

    void stop(@Observes ShutdownEvent event) {
        stopping = true;
    }

    private void work() {
        try {
            while (!stopping) {
                if (!reviewNext()) {
                    Thread.sleep(PAUSE_MS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** A run does not depend on its forecast, so a failure here is only logged. */
    private boolean reviewNext() throws InterruptedException {
        Optional<Claimed> next = Optional.empty();
        try {
            next = claim();
            if (next.isPresent()) {
                review(next.get());
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            // The dispatcher reports a database that does not answer.
            LOG.logf(next.isPresent() ? Logger.Level.WARN : Logger.Level.DEBUG, "A run gets no forecast: %s", e);
        }
        return next.isPresent();
    }

    /** The run is marked before its pilot, so that a pilot which brings the service down is not tried again. */
    private Optional<Claimed> claim() {
        return runs.database()
                .withHandle(sql -> sql.createQuery("""
                        update run set forecast_begun = true where id = (
                            select id from run
                            where state in ('queued', 'running') and not forecast_begun and created_at < now() - interval '3 seconds'
                            order by created_at limit 1 for update skip locked)
                        returning id, scenario""")
                        .map((row, context) -> new Claimed(row.getObject("id", UUID.class), row.getString("scenario")))
                        .findOne());
    }

    private void review(Claimed claimed) throws InterruptedException {
        CostReview review = CostReview.of(Scenario.readStored(claimed.scenario(), datasets));
        review.warning().ifPresent(note -> runs.database().useHandle(sql -> RunNotes.add(sql, claimed.run(), note)));
        review.certainFailure().ifPresent(cause -> {
            runs.tell(claimed.run(), machine -> machine.fail(cause));
            dispatcher.wake(claimed.run());
        });
    }
}
