package io.epiloop.support.internal.access;

import com.fasterxml.jackson.annotation.JsonValue;
import io.epiloop.support.Refusal;
import jakarta.ws.rs.core.Response;
import java.util.Locale;
import java.util.stream.Stream;

/** What the holder of a token may do. */
public enum Role {
    /** Reads every run and result, and changes nothing. */
    READER,
    /** Also submits runs, and cancels, deletes and labels their own. */
    SUBMITTER,
    /** Also changes anybody's run, deletes datasets, and manages the tokens. */
    ADMINISTRATOR;

    /** The role's name in the API and the database, such as "reader". */
    @JsonValue
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    public static Role of(String key) {
        return Stream.of(values())
                .filter(role -> role.key().equals(key))
                .findFirst()
                .orElseThrow(
                        () -> new Refusal(Response.Status.BAD_REQUEST, "a role is reader, submitter or administrator"));
    }
}
