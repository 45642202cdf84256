package io.epiloop.results.internal.store;

import com.google.protobuf.InvalidProtocolBufferException;
import io.epiloop.analysis.Study;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.support.Refusal;
import java.util.UUID;
import org.jdbi.v3.core.Handle;

/**
 * A run's {@link Conclusion}, within a transaction: the parameters that its search found, and the replicates that its
 * precision took. A notice that comes twice, or late, changes nothing.
 */
record ConclusionStore(Handle sql, UUID run) {
    /** Stores the result of a search, unless the run has a conclusion already. */
    void found(Conclusion conclusion) {
        sql.createUpdate("update run set conclusion = :conclusion where id = :run and conclusion = ''")
                .bind("conclusion", conclusion.toByteArray())
                .bind("run", run)
                .execute();
    }

    /** Completes a run that has reached its precision. scenario-service says so only when all its batches are stored. */
    void settled(Scenario scenario, Conclusion conclusion) {
        Scenario settled = Study.concluded(scenario, conclusion);
        int updated = sql.createUpdate("""
                update run set conclusion = :conclusion, replicates = :replicates, state = 'completed'
                where id = :run and state = 'running'""")
                .bind("conclusion", conclusion.toByteArray())
                .bind("replicates", settled.replicates())
                .bind("run", run)
                .execute();
        if (updated == 0) {
            return;
        }
        for (int position = 0; position < settled.variants().size(); position++) {
            Variant variant = settled.variants().get(position);
            if (variant.simulation().precision() != null) {
                VariantKey key = new VariantKey(run, position);
                new VariantTable(sql, key).setReplicates(variant.simulation().replicates());
                new SummaryTable(sql, key, variant).finish();
            }
        }
    }

    Conclusion read() {
        try {
            return Conclusion.parseFrom(sql.select("select conclusion from run where id = :run")
                    .bind("run", run)
                    .mapTo(byte[].class)
                    .findOne()
                    .orElseThrow(() -> Refusal.noSuchRun(run)));
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException(e);
        }
    }
}
