package io.epiloop.engine.internal;

/** Hears how far a batch has come, on the thread that simulates it. It cannot change a result. */
@FunctionalInterface
public interface ProgressListener {
    ProgressListener NONE = new ProgressListener() {
        @Override
        public void advanced(double replicates) {}

        @Override
        public boolean isDue() {
            return false;
        }
    };

    /**
     * The work done since the last call. A replicate counts by the share of its days that have been simulated, so ten
     * replicates that each ran a quarter of their days give 2.5. The calls for a batch add up to its size.
     */
    void advanced(double replicates);

    /** The transitions fired since the last call. */
    default void fired(long events) {}

    /** Asked often, so it must be quick. Working out the progress visits every replicate, and is skipped unless this is true. */
    default boolean isDue() {
        return true;
    }
}
