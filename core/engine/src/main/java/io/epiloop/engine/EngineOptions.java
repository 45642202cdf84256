package io.epiloop.engine;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/**
 * Choices that change how fast a batch runs, and never its results.
 *
 * @param vector advance replicates side by side where the JVM and the model allow it
 * @param holds honour holds; otherwise the controller is asked on every decision day
 * @param cancelled polled now and then; once true, the batch ends with a {@link CancellationException}
 */
public record EngineOptions(boolean vector, boolean holds, BooleanSupplier cancelled) {
    public static final EngineOptions DEFAULT = new EngineOptions(true, true, () -> false);

    public void checkCancelled() {
        if (cancelled.getAsBoolean()) {
            throw new CancellationException();
        }
    }
}
