package io.epiloop.results.internal.store;

import io.epiloop.protocol.ControllerBinding;
import java.util.List;
import java.util.UUID;
import org.jdbi.v3.core.Handle;

/** The external controllers to which a run is bound. */
final class ControllerTable {
    private ControllerTable() {}

    static void add(Handle sql, UUID run, List<ControllerBinding> controllers) {
        for (ControllerBinding each : controllers) {
            sql.execute(
                    "insert into controller (run_id, name, fingerprint, owner) values (?, ?, ?, ?)",
                    run,
                    each.getName(),
                    each.getFingerprint(),
                    each.getOwner());
        }
    }

    static List<ControllerBinding> read(Handle sql, UUID run) {
        return sql.select("select name, fingerprint, owner from controller where run_id = ? order by name", run)
                .map((row, context) -> ControllerBinding.newBuilder()
                        .setName(row.getString("name"))
                        .setFingerprint(row.getString("fingerprint"))
                        .setOwner(row.getString("owner"))
                        .build())
                .list();
    }
}
