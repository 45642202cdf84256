package io.epiloop.results.internal.store;

import io.epiloop.scenario.Variant;
import java.util.UUID;
import org.jdbi.v3.core.Handle;

/** Writes down what a variant's positions stand for, so that the views need not read its scenario. */
final class VariantNames {
    private VariantNames() {}

    static void record(Handle sql, UUID run, int position, Variant variant) {
        if (sql.select("select 1 from variant where run_id = ? and variant = ?", run, position)
                .mapTo(int.class)
                .findOne()
                .isEmpty()) {
            sql.execute(
                    "insert into variant values (?, ?, ?, ?, ?, ?, ?, ?) on conflict do nothing",
                    run,
                    position,
                    variant.name(),
                    variant.simulation().replicates(),
                    variant.outputDays(),
                    variant.series().stream().map(Variant.Series::name).toArray(String[]::new),
                    variant.levers().stream().map(Variant.Lever::name).toArray(String[]::new),
                    variant.outcomes().names().toArray(String[]::new));
        }
    }
}
