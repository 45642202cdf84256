package io.epiloop.worker;

import io.quarkus.runtime.annotations.StaticInitSafe;
import io.smallrye.config.common.MapBackedConfigSource;
import java.util.Map;

/** Supplies the defaults of the worker's settings that depend on the number of cores. */
@StaticInitSafe
public final class MachineDefaults extends MapBackedConfigSource {
    private static final long serialVersionUID = 1L;

    /** Three batches keep a thread busy, so six leave room for runs that arrive while those are under way. */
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
