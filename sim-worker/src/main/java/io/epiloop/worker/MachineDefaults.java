package io.epiloop.worker;

import io.quarkus.runtime.annotations.StaticInitSafe;
import io.smallrye.config.common.MapBackedConfigSource;
import java.util.Map;

/** The defaults that depend on the machine. */
@StaticInitSafe
public final class MachineDefaults extends MapBackedConfigSource {
    private static final long serialVersionUID = 1L;

    /** A run is dealt three batches a thread, so this leaves room for a second run beside a long one. */
    private static final int BATCHES_PER_THREAD = 6;

    public MachineDefaults() {
        super("epiloop machine defaults", values(), DEFAULT_ORDINAL);
    }

    private static Map<String, String> values() {
        String given = System.getenv().getOrDefault("EPILOOP_THREADS", "");
        int threads = given.matches("[1-9]\\d{0,3}")
                ? Integer.parseInt(given)
                : Runtime.getRuntime().availableProcessors();
        return Map.of(
                "epiloop.threads",
                Integer.toString(threads),
                "epiloop.open-batches",
                Integer.toString(BATCHES_PER_THREAD * threads));
    }
}
