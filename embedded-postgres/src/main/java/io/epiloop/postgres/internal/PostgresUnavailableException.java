package io.epiloop.postgres.internal;

import java.io.IOException;

/** The embedded PostgreSQL cannot run on this machine at all. The message tells the user what to do instead. */
public final class PostgresUnavailableException extends IOException {
    private static final long serialVersionUID = 1L;

    PostgresUnavailableException(String message) {
        super(message);
    }
}
