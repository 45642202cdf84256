package io.epiloop.runs.internal.scheduling;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.epiloop.analysis.Study;
import io.epiloop.analysis.internal.study.ResumableStudy;
import io.epiloop.engine.SimulationException;
import io.epiloop.runs.internal.store.RoundId;
import io.epiloop.runs.internal.store.StudyStore;
import io.epiloop.runs.internal.store.StudyStore.SavedStudy;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.Deliveries;
import io.epiloop.support.Scenarios;
import io.epiloop.support.internal.FailureAdvice;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jboss.logging.Logger;

/**
 * Moves each run's study from one round to the next. To prepare round n, it loads the state of round n − 1, tells it that round's
 * outcomes, builds the variants that it asks for, and saves the new state. So the cost does not depend on n.
 *
 * <p>All this happens on the driver's own threads and outside any lock on the run, so a slow study holds up neither the dispatcher
 * nor the news of its own batches. Preparing a round twice, after a crash or in two instances, gives the same round.
 */
@Singleton
final class StudyDriver {
    private static final Logger LOG = Logger.getLogger(StudyDriver.class);

    /** This many runs can be prepared at once. Each uses one thread. */
    private static final int THREADS = 8;

    private record Prepared(RoundId id, PreparedRound round) {}

    private final StudyStore store;
    private final Scenarios scenarios;
    private final Datasets datasets;
    private final Set<UUID> underWay = ConcurrentHashMap.newKeySet();

    /** The latest round of each run. One that is dropped, for lack of memory or of use, is prepared again from its saved state. */
    private final Cache<UUID, Prepared> latest = Caffeine.newBuilder()
            .softValues()
            .expireAfterAccess(Duration.ofMinutes(1))
            .build();

    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS, work -> {
        Thread thread = new Thread(work, "epiloop-study");
        thread.setDaemon(true);
        return thread;
    });

    StudyDriver(StudyStore store, Scenarios scenarios, Datasets datasets) {
        this.store = store;
        this.scenarios = scenarios;
        this.datasets = datasets;
    }

    @PreDestroy
    void stop() {
        threads.shutdown();
    }

    /** Never waits. Empty until {@link #prepare} has finished with the round. */
    Optional<PreparedRound> prepared(RoundId id) {
        return Optional.ofNullable(latest.getIfPresent(id.run()))
                .filter(prepared -> prepared.id().equals(id))
                .map(Prepared::round);
    }

    /**
     * Starts to prepare a round, unless it is prepared or the run is being worked on. All earlier rounds must be over.
     *
     * @param whenDone called when the run should be looked at again; not after an outage, which would only repeat at once
     */
    void prepare(RoundId id, Runnable whenDone) {
        if (prepared(id).isPresent() || !underWay.add(id.run())) {
            return;
        }
        threads.execute(() -> {
            try {
                advanceOrFail(id).ifPresent(round -> latest.put(id.run(), new Prepared(id, round)));
            } catch (RuntimeException outage) {
                LOG.warnf("The study of run %s has to wait: %s", id.run(), outage);
                return;
            } finally {
                underWay.remove(id.run());
            }
            whenDone.run();
        });
    }

    /** Frees the variants of a run that needs no round at present. */
    void release(UUID run) {
        latest.invalidate(run);
    }

    private Optional<PreparedRound> advanceOrFail(RoundId id) {
        try {
            return advance(id);
        } catch (SimulationException e) {
            return Optional.of(new PreparedRound.Failed(String.valueOf(e.getMessage())));
        } catch (RuntimeException | OutOfMemoryError e) {
            if (Deliveries.isOutage(e)) {
                throw e;
            }
            LOG.errorf(e, "The study of run %s cannot go on", id.run());
            return Optional.of(
                    new PreparedRound.Failed(FailureAdvice.explain("scenario-service", "prepare the next round", e)));
        }
    }

    /** Empty if the run has moved on meanwhile: it has ended or started again, or another instance was quicker. */
    private Optional<PreparedRound> advance(RoundId id) {
        Optional<SavedStudy> saved = store.load(id.run());
        int savedRound = roundOf(saved);
        if (savedRound > id.round()) {
            return Optional.empty();
        }
        Scenario scenario = scenarios.of(id.run(), datasets, () -> store.scenario(id.run()));
        Optional<ResumableStudy> resumed = saved.isEmpty()
                ? Optional.of(ResumableStudy.start(scenario))
                : ResumableStudy.resume(scenario, saved.get().state());
        if (resumed.isEmpty() || savedRound < id.round() - 1) {
            return Optional.of(new PreparedRound.StateLost());
        }
        ResumableStudy study = resumed.get();
        if (savedRound == id.round()) {
            return Optional.of(PreparedRound.Ready.of(study.ask()));
        }
        try {
            study.tell((task, outcome, count) ->
                    store.outcome(id.run(), task, outcome, count).orElseThrow(MissingOutcomes::new));
        } catch (MissingOutcomes e) {
            // Whoever saves the next state drops the outcomes. If that has not happened, they are truly lost.
            return roundOf(store.load(id.run())) == savedRound
                    ? Optional.of(
                            new PreparedRound.Failed("the outcomes of the last round are missing from the database"))
                    : Optional.empty();
        }
        PreparedRound.Ready next = PreparedRound.Ready.of(study.ask());
        List<Integer> stillNeeded = next.tasks().stream().map(Study.Task::id).toList();
        return store.save(id, study.save(), stillNeeded) ? Optional.of(next) : Optional.empty();
    }

    /** The state of round 0 is never saved, because the scenario alone gives it. */
    private static int roundOf(Optional<SavedStudy> saved) {
        return saved.map(SavedStudy::round).orElse(0);
    }

    private static final class MissingOutcomes extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }
}
