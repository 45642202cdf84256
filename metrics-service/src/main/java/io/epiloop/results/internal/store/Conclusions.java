package io.epiloop.results.internal.store;

import com.google.protobuf.InvalidProtocolBufferException;
import io.epiloop.analysis.Study;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.support.Refusal;
import java.util.UUID;
import org.jdbi.v3.core.Handle;

/** Takes in what a search has found, and where a precision has stopped. A notice that comes twice, or late, changes nothing. */
record Conclusions(Handle sql, UUID run) {
    void found(Conclusion conclusion) {
        sql.execute("update run set conclusion = ? where id = ? and conclusion = ''", conclusion.toByteArray(), run);
    }

    /** All the batches are in by now. */
    void settled(Scenario scenario, Conclusion conclusion) {
        Scenario settled = Study.concluded(scenario, conclusion);
        if (sql.execute(
                        "update run set conclusion = ?, replicates = ?, state = 'completed' where id = ? and state = 'running'",
                        conclusion.toByteArray(),
                        settled.replicates(),
                        run)
                == 0) {
            return;
        }
        for (int v = 0; v < settled.variants().size(); v++) {
            Variant variant = settled.variants().get(v);
            if (variant.simulation().precision() != null) {
                sql.execute(
                        "update variant set replicates = ? where run_id = ? and variant = ?",
                        variant.simulation().replicates(),
                        run,
                        v);
                new SummaryTable(sql, run, v, variant).finish();
            }
        }
    }

    Conclusion read() {
        try {
            return Conclusion.parseFrom(sql.select("select conclusion from run where id = ?", run)
                    .mapTo(byte[].class)
                    .findOne()
                    .orElseThrow(() -> Refusal.noSuchRun(run)));
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException(e);
        }
    }
}
