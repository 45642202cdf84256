package io.epiloop.runs.internal.scheduling;

import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.support.RunState;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jdbi.v3.core.Jdbi;

/** Shows the database's state to Prometheus. Only runs under way have a series of their own, and only so many. */
@Singleton
public final class RunGauges {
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

    public void refresh() {

        database.useHandle(sql -> {
            Map<String, Long> counts = sql.select("select state, count(*) from run group by state")
                    .map((row, context) -> Map.entry(row.getString(1), row.getLong(2)))
                    .collectToMap(Map.Entry::getKey, Map.Entry::getValue);
            byState.register(
                    Arrays.stream(RunState.values())
                            .<MultiGauge.Row<?>>map(state -> MultiGauge.Row.of(
                                    Tags.of("state", state.key()), counts.getOrDefault(state.key(), 0L)))
                            .toList(),
                    true);
            progress.register(
                    sql.select(
                                    "select id, replicates_done::float8 / replicates from run where state in ('queued', 'running') order by created_at limit ?",
                                    MOST_RUNS)
                            .<MultiGauge.Row<?>>map((row, context) ->
                                    MultiGauge.Row.of(Tags.of("run", row.getString(1)), row.getDouble(2)))
                            .list(),
                    true);
            openBatches.set(
                    sql.select("select count(*) from batch").mapTo(long.class).one());
        });
    }
}
