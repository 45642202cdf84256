package io.epiloop.runs.internal.scheduling;

import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.support.RunState;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;

/** Exports the number of runs and open batches to Prometheus, and the progress of the 100 oldest unfinished runs. */
@Singleton
final class RunGauges {
    /** Jdbi maps rows only to public records. */
    public record StateCount(String state, long runs) {}

    public record RunProgress(String id, double shareDone) {}

    private static final int MOST_RUNS = 100;

    private final Jdbi database;
    private final MultiGauge byState;
    private final MultiGauge progress;
    private final AtomicLong openBatches = new AtomicLong();

    RunGauges(RunStore runs, MeterRegistry meters) {
        database = runs.database();
        byState = MultiGauge.builder("epiloop.runs.by.state").register(meters);
        progress = MultiGauge.builder("epiloop.runs.progress").register(meters);
        meters.gauge("epiloop.runs.batches.open", openBatches);
    }

    void refresh() {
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
                    select id, replicates_done::float8 / replicates as share_done from run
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
