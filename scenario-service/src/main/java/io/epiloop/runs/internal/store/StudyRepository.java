package io.epiloop.runs.internal.store;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress;
import jakarta.inject.Singleton;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;

/** Keeps each study's state in the table {@code study}, and the outcomes that it has yet to use in {@code measured}. */
@Singleton
final class StudyRepository implements StudyStore {
    private final Jdbi database;

    StudyRepository(RunStore runs) {
        database = runs.database();
    }

    @Override
    public String scenario(UUID run) {
        return database.withHandle(sql -> RunStore.scenario(sql, run));
    }

    @Override
    public Optional<SavedStudy> load(UUID run) {
        return database.withHandle(sql -> sql.createQuery("select round, state from study where run_id = :run")
                .bind("run", run)
                .map(ConstructorMapper.of(SavedStudy.class))
                .findOne());
    }

    @Override
    public Optional<double[]> outcome(UUID run, int variant, int outcome, int count) {
        DoubleBuffer values = DoubleBuffer.allocate(count);
        database.useHandle(sql -> sql.createQuery("""
                select by_replicate from measured
                where run_id = :run and variant = :variant and outcome = :outcome and first < :count
                order by first""")
                .bind("run", run)
                .bind("variant", variant)
                .bind("outcome", outcome)
                .bind("count", count)
                .mapTo(byte[].class)
                .forEach(batch -> values.put(ByteBuffer.wrap(batch).asDoubleBuffer())));
        return values.hasRemaining() ? Optional.empty() : Optional.of(values.array());
    }

    /** Two instances may both save one round. They save the same bytes, because a study is deterministic. */
    @Override
    public boolean save(RoundId id, byte[] state, List<Integer> variantsStillNeeded) {
        return database.inTransaction(sql -> {
            // The lock on the run's row keeps it in this round until the commit.
            int saved =
                    sql.createUpdate("""
                    insert into study (run_id, round, state)
                    select id, round, :state from run
                    where id = :run and restarts = :restarts and round = :round and state = 'running'
                    for update
                    on conflict (run_id) do update set round = excluded.round, state = excluded.state""").bindMethods(id).bind("state", state).execute();
            if (saved > 0) {
                sql.createUpdate("delete from measured where run_id = :run and variant <> all(:needed)")
                        .bind("run", id.run())
                        .bindArray("needed", Integer.class, variantsStillNeeded)
                        .execute();
            }
            return saved > 0;
        });
    }

    /** Keeps the outcomes that a worker has reported. Nothing happens if they are known already. */
    static void addOutcomes(Handle sql, UUID run, Progress.Measured measured) {
        BatchId batch = measured.getBatch();
        int each = measured.getValuesCount() / Math.max(1, measured.getOutcomesCount());
        // A filter of a fit gives several values for each replicate.
        if (each == 0
                || each % Math.max(1, batch.getCount()) != 0
                || each * measured.getOutcomesCount() != measured.getValuesCount()) {
            throw new IllegalArgumentException("the values do not fit the batch");
        }
        for (int i = 0; i < measured.getOutcomesCount(); i++) {
            ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * each);
            measured.getValuesList().subList(i * each, (i + 1) * each).forEach(bytes::putDouble);
            sql.createUpdate("""
                    insert into measured (run_id, variant, outcome, first, by_replicate)
                    values (:run, :variant, :outcome, :first, :values)
                    on conflict do nothing""")
                    .bind("run", run)
                    .bind("variant", batch.getVariant())
                    .bind("outcome", measured.getOutcomes(i))
                    .bind("first", batch.getFirst())
                    .bind("values", bytes.array())
                    .execute();
        }
    }

    /** For a run that has ended or starts again. */
    static void forget(Handle sql, UUID run) {
        sql.createUpdate("delete from measured where run_id = :run")
                .bind("run", run)
                .execute();
        sql.createUpdate("delete from study where run_id = :run")
                .bind("run", run)
                .execute();
    }
}
