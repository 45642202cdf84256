package io.epiloop.worker;

import io.quarkus.runtime.annotations.StaticInitSafe;
import io.smallrye.config.common.MapBackedConfigSource;
import java.util.Map;

/** The defaults that depend on the machine. */
@StaticInitSafe
public final class MachineDefaults extends MapBackedConfigSource {
    private static final long serialVersionUID = 1L;

    public MachineDefaults() {
        super("epiloop machine defaults", values(Runtime.getRuntime().availableProcessors()), DEFAULT_ORDINAL);
    }

    /** With two batches to a core, one is simulated while the other waits for a decision. */
    private static Map<String, String> values(int cores) {
        return Map.of("epiloop.threads", Integer.toString(cores), "epiloop.open-batches", Integer.toString(2 * cores));
    }
}
