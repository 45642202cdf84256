package io.epiloop.support;

import org.jspecify.annotations.Nullable;

/** Thrown when another service cannot be reached. {@link Deliveries} then retries the record that needed it. */
public final class Outage extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Outage(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
