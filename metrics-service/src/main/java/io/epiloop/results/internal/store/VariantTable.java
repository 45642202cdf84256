package io.epiloop.results.internal.store;

import io.epiloop.scenario.Variant;
import org.jdbi.v3.core.Handle;

/** One variant's row in the table {@code variant}, within a transaction. */
record VariantTable(Handle sql, VariantKey key) {
    /** Stores the names of the variant's series, levers and outcomes, so that the SQL views need not parse its scenario. */
    void insertIfMissing(Variant variant) {
        if (sql.select("select exists (select from variant" + VariantKey.WHERE + ")")
                .bindMap(key.parameters())
                .mapTo(boolean.class)
                .one()) {
            return;
        }
        sql.createUpdate("""
                insert into variant (run_id, variant, name, replicates, days, series_names, lever_names, outcome_names)
                values (:run, :variant, :name, :replicates, :days, :series, :levers, :outcomes)
                on conflict do nothing""")
                .bindMap(key.parameters())
                .bind("name", variant.name())
                .bind("replicates", variant.simulation().replicates())
                .bind("days", NumberArrays.argument(variant.outputDays()))
                .bind(
                        "series",
                        variant.series().stream().map(Variant.Series::name).toArray(String[]::new))
                .bind(
                        "levers",
                        variant.levers().stream().map(Variant.Lever::name).toArray(String[]::new))
                .bind("outcomes", variant.outcomes().names().toArray(String[]::new))
                .execute();
    }

    /**
     * Adds to the count of stored replicates, and returns the new count. The row stays locked until the commit, so exactly
     * one batch of a variant sees the full count.
     */
    int addReplicatesDone(int count) {
        return sql.select("update variant set replicates_done = replicates_done + :count" + VariantKey.WHERE
                        + " returning replicates_done")
                .bindMap(key.parameters())
                .bind("count", count)
                .mapTo(int.class)
                .one();
    }

    void setReplicates(int replicates) {
        sql.createUpdate("update variant set replicates = :replicates" + VariantKey.WHERE)
                .bindMap(key.parameters())
                .bind("replicates", replicates)
                .execute();
    }
}
