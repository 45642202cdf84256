package io.epiloop.runs.internal.scheduling;

import io.epiloop.protocol.Topic;
import io.epiloop.runs.internal.sharing.Backlog;
import io.epiloop.runs.internal.sharing.Wait;
import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.support.RunState;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;

/** Exports the runs, the workers and the backlog to Prometheus. Progress and shares are those of the 100 oldest unfinished runs. */
@Singleton
final class RunGauges {
    /** Jdbi maps rows only to public records. */
    public record StateCount(String state, long runs) {}

    public record RunProgress(String id, double shareDone) {}

    /**
     * What the scheduler saw in the last second.
     *
     * @param shares of the workers' time, oldest run first
     */
    record Scheduling(
            Backlog backlog,
            List<Wait> waits,
            Map<UUID, Double> shares,
            double noticeLagSeconds,
            double resultLagSeconds) {}

    private static final int MOST_RUNS = 100;

    private final Jdbi database;
    private final MultiGauge byState;
    private final MultiGauge progress;
    private final MultiGauge shares;
    private final Counter workersLost;
    private final AtomicLong openBatches = new AtomicLong();
    private volatile Scheduling latest = new Scheduling(Backlog.NONE, List.of(), Map.of(), 0, 0);
    private volatile double tickDelaySeconds;

    /** When the progress record in hand was taken up; 0 between records. */
    private volatile long readingSinceMs;

    RunGauges(RunStore runs, MeterRegistry meters) {
        database = runs.database();
        byState = MultiGauge.builder("epiloop.runs.by.state").register(meters);
        progress = MultiGauge.builder("epiloop.runs.progress").register(meters);
        shares = MultiGauge.builder("epiloop.runs.share").register(meters);
        workersLost = meters.counter("epiloop.runs.workers.lost");
        meters.gauge("epiloop.runs.batches.open", openBatches);
        Gauge.builder("epiloop.runs.workers", () -> backlog().workers()).register(meters);
        Gauge.builder("epiloop.runs.worker.threads", () -> backlog().threads()).register(meters);
        Gauge.builder("epiloop.runs.backlog.seconds", () -> backlog().backlogSeconds())
                .register(meters);
        Gauge.builder("epiloop.runs.backlog.threads", () -> backlog().backlogThreads())
                .register(meters);
        for (Wait.Reason reason : Wait.Reason.values()) {
            Gauge.builder(
                            "epiloop.runs.waiting",
                            () -> latest.waits().stream()
                                    .filter(wait -> wait.reason() == reason)
                                    .count())
                    .tag("reason", reason.name().toLowerCase(Locale.ROOT))
                    .register(meters);
        }
        registerLag(meters, Topic.RUNS, () -> latest.noticeLagSeconds());
        registerLag(meters, Topic.RESULTS, () -> latest.resultLagSeconds());
        registerLag(meters, Topic.PROGRESS, this::progressLagSeconds);
    }

    private static void registerLag(MeterRegistry meters, Topic topic, Supplier<Number> seconds) {
        Gauge.builder("epiloop.runs.lag.seconds", seconds)
                .tag("topic", topic.topicName())
                .register(meters);
    }

    private double progressLagSeconds() {
        long sinceMs = readingSinceMs;
        return Math.max(tickDelaySeconds, sinceMs == 0 ? 0 : (double) (System.currentTimeMillis() - sinceMs) / 1000);
    }

    /** A record that cannot be handled holds up the ticks behind it, so its own age has to count as lag. */
    void whileReadingProgress(Runnable handling) {
        readingSinceMs = System.currentTimeMillis();
        try {
            handling.run();
        } finally {
            readingSinceMs = 0;
        }
    }

    private Backlog backlog() {
        return latest.backlog();
    }

    void workersLost(int count) {
        workersLost.increment(count);
    }

    void show(Scheduling scheduling) {
        latest = scheduling;
        shares.register(
                scheduling.shares().entrySet().stream()
                        .limit(MOST_RUNS)
                        .<MultiGauge.Row<?>>map(run ->
                                MultiGauge.Row.of(Tags.of("run", run.getKey().toString()), run.getValue()))
                        .toList(),
                true);
    }

    void refresh(double tickDelaySeconds) {
        this.tickDelaySeconds = tickDelaySeconds;
        database.useHandle(sql -> {
            Map<String, Long> counts = sql.createQuery("select state, count(*) as runs from run group by state")
                    .map(ConstructorMapper.of(StateCount.class))
                    .collectToMap(StateCount::state, StateCount::runs);
            byState.register(
                    Arrays.stream(RunState.values())
                            .<MultiGauge.Row<?>>map(state -> MultiGauge.Row.of(
                                    Tags.of("state", state.key()), counts.getOrDefault(state.key(), 0L)))
                            .toList(),
                    true);
            List<RunProgress> unfinished = sql.createQuery("""
                    select id, (replicates_done + (select coalesce(sum(simulated), 0) from batch where run_id = run.id))
                                       / replicates as share_done from run
                    where state in ('queued', 'running') order by created_at limit :most""")
                    .bind("most", MOST_RUNS)
                    .map(ConstructorMapper.of(RunProgress.class))
                    .list();
            progress.register(
                    unfinished.stream()
                            .<MultiGauge.Row<?>>map(run -> MultiGauge.Row.of(Tags.of("run", run.id()), run.shareDone()))
                            .toList(),
                    true);
            openBatches.set(
                    sql.select("select count(*) from batch").mapTo(long.class).one());
        });
    }
}
