package io.epiloop.runs.internal.scheduling;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.epiloop.analysis.Study;
import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.Conclusion;
import io.epiloop.protocol.RunNotice;
import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.scenario.Datasets;
import io.epiloop.support.Scenarios;
import jakarta.inject.Singleton;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Finds what a run does in some round, by going through its {@link Study} with the outcomes that are stored. */
@Singleton
public final class StudyDriver {
    private static final int MOST_VALUES_KEPT = 4_000_000;

    /** One of: tasks to deal, a notice with its conclusion, a failure, or if none of these, the end. */
    record Step(
            Study.@Nullable Round round,
            RunNotice.@Nullable Kind notice,
            Conclusion conclusion,
            @Nullable String failure) {}

    /** Stops the study at the step that is wanted. */
    private static final class Reached extends RuntimeException {
        private static final long serialVersionUID = 1L;
        private final transient Step step;

        Reached(Step step) {
            super(null, null, false, false);
            this.step = step;
        }
    }

    private record Key(UUID run, int id, int outcome, int count) {}

    private final Scenarios scenarios;
    private final Datasets datasets;
    private final Cache<List<Object>, Step> steps = Caffeine.newBuilder()
            .maximumSize(200)
            .expireAfterAccess(Duration.ofMinutes(1))
            .build();
    private final Cache<Key, double[]> values = Caffeine.newBuilder()
            .maximumWeight(MOST_VALUES_KEPT)
            .weigher((Key key, double[] kept) -> 16 + kept.length)
            .build();

    StudyDriver(Scenarios scenarios, Datasets datasets) {
        this.scenarios = scenarios;
        this.datasets = datasets;
    }

    /** All steps before it must be done. */
    Step step(Handle sql, UUID run, int number) {
        return Objects.requireNonNull(steps.get(List.of(run, number), key -> {
            try {
                return new Step(
                        null,
                        null,
                        Study.conduct(
                                scenarios.of(run, datasets, () -> RunStore.scenario(sql, run)),
                                new Replay(sql, run, number)),
                        null);
            } catch (Reached reached) {
                return reached.step;
            } catch (SimulationException e) {
                return new Step(null, null, Conclusion.getDefaultInstance(), e.getMessage());
            }
        }));
    }

    private final class Replay implements Study.Lab {
        private final Handle sql;
        private final UUID run;
        private int toSkip;

        Replay(Handle sql, UUID run, int toSkip) {
            this.sql = sql;
            this.run = run;
            this.toSkip = toSkip;
        }

        @Override
        public void run(Study.Round round) {
            pass(new Step(round, null, Conclusion.getDefaultInstance(), null));
        }

        @Override
        public void found(Conclusion conclusion) {
            pass(new Step(null, RunNotice.Kind.FOUND, conclusion, null));
        }

        @Override
        public void settled(Conclusion conclusion) {
            pass(new Step(null, RunNotice.Kind.SETTLED, conclusion, null));
        }

        private void pass(Step step) {
            if (toSkip-- == 0) {
                throw new Reached(step);
            }
        }

        @Override
        public double[] values(int id, int outcome, int count) {
            return Objects.requireNonNull(values.get(new Key(run, id, outcome, count), key -> {
                DoubleBuffer all = DoubleBuffer.allocate(count);
                sql.select(
                                "select by_replicate from measured where run_id = ? and variant = ? and outcome = ? and first < ? order by first",
                                run,
                                id,
                                outcome,
                                count)
                        .mapTo(byte[].class)
                        .list()
                        .forEach(bytes -> all.put(ByteBuffer.wrap(bytes).asDoubleBuffer()));
                if (all.hasRemaining()) {
                    throw new IllegalStateException("the outcomes of an earlier round are missing");
                }
                return all.array();
            }));
        }
    }
}
