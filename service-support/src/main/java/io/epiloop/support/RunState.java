package io.epiloop.support;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** The states of a run. Completed, failed and cancelled are final. */
public enum RunState {
    QUEUED,
    RUNNING,
    COMPLETED,
    FAILED,
    CANCELLED;

    public boolean hasEnded() {
        return this != QUEUED && this != RUNNING;
    }

    /** The state's name in the API and the database, such as "running". */
    @JsonValue
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    public static RunState of(String key) {
        return valueOf(key.toUpperCase(Locale.ROOT));
    }
}
