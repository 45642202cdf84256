package io.epiloop.runs.internal.store;

import io.epiloop.scenario.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * Who submitted a run, and what they changed.
 *
 * @param setParameters the names of those that the submitter says they set
 * @param source the scenario as it was written, if that text alone gives the run
 */
public record RunOrigin(
        @Nullable String submittedBy,
        @Nullable String tokenName,
        List<String> setParameters,
        @Nullable String source) {

    /** It is part of the new run's transaction. */
    public void saveFor(Handle sql, UUID run, Scenario scenario) {
        sql.createUpdate("""
                        update run set submitted_by = :submittedBy, token_name = :tokenName, seed = :seed,
                            changed = changed_parameters(scenario, (
                                select scenario from run as oldest
                                where oldest.name = run.name and oldest.notice is distinct from 'DELETED'
                                order by created_at limit 1), :named)
                        where id = :run""")
                .bind("submittedBy", submittedBy)
                .bind("tokenName", tokenName)
                .bind("seed", scenario.seed())
                .bindArray("named", String.class, setParameters)
                .bind("run", run)
                .execute();
        if (source != null) {
            sql.execute("insert into run_source (run_id, source) values (?, ?)", run, source);
        }
    }

    public static Optional<String> sourceOf(Handle sql, UUID run) {
        return sql.select("select source from run_source where run_id = ?", run)
                .mapTo(String.class)
                .findOne();
    }
}
