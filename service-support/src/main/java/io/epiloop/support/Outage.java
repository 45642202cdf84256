package io.epiloop.support;

import org.jspecify.annotations.Nullable;

/** Another service is away. The work that needs it is tried again. */
public final class Outage extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Outage(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
