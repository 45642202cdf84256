package io.epiloop.support.internal.access;

import io.epiloop.support.Refusal;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Who sent a request.
 *
 * @param name that of their token; null on a server without tokens
 */
public record Caller(@Nullable String name, Role role) {
    /** A server without {@code EPILOOP_TOKEN} lets anyone do anything. */
    public static final Caller ANYONE = new Caller(null, Role.ADMINISTRATOR);

    /** The holder of {@code EPILOOP_TOKEN}. No named token may have this name. */
    public static final Caller ADMINISTRATOR = new Caller("administrator", Role.ADMINISTRATOR);

    /** Empty unless the caller has a named token. */
    public Optional<String> tokenName() {
        return equals(ADMINISTRATOR) ? Optional.empty() : Optional.ofNullable(name);
    }

    /** Refuses any other caller an action, such as "manage tokens". */
    public void requireAdministrator(String action) {
        if (role != Role.ADMINISTRATOR) {
            throw refusal("only an administrator may " + action);
        }
    }

    /**
     * Refuses any caller but a run's owner and the administrators.
     *
     * @param owner the name of the token that submitted the run, if any did
     * @param verb such as "cancel"
     */
    public void requireOwnerOfRun(@Nullable String owner, String verb) {
        if (owner == null) {
            requireAdministrator(verb + " this run");
        } else if (role != Role.ADMINISTRATOR && !owner.equals(name)) {
            throw refusal("only its owner, " + owner + ", or an administrator may " + verb + " this run");
        }
    }

    private Refusal refusal(String rule) {
        return new Refusal(Response.Status.FORBIDDEN, rule + ", and your token is " + name + ", a " + role.key());
    }
}
