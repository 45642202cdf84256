package io.epiloop.runs.internal.binding;

import io.epiloop.support.Refusal;
import jakarta.ws.rs.core.Response;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tells an external controller from others of its name.
 *
 * @param fingerprint of its function; empty if it gives none
 * @param owner who serves it, in the controller's own words; it may be empty
 */
public record ControllerId(String fingerprint, String owner) {
    /** How a user chooses the controller that has no fingerprint. */
    static final String NO_FINGERPRINT = "none";

    private static final int LONGEST_OWNER = 200;

    /** From the parameters of a request, of which a controller written for release 0.1.0 gives neither. */
    public static ControllerId parse(@Nullable String fingerprint, @Nullable String owner) {
        return new ControllerId(
                fingerprint == null || fingerprint.isEmpty() ? "" : parseFingerprint(fingerprint), parseOwner(owner));
    }

    static String parseFingerprint(String text) {
        if (!text.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,63}")) {
            throw new Refusal(
                    Response.Status.BAD_REQUEST,
                    "a fingerprint is 1 to 64 letters, digits, '.', '_' and '-', and starts with a letter or a digit");
        }
        return text.equals(NO_FINGERPRINT) ? "" : text;
    }

    static String parseOwner(@Nullable String text) {
        String owner = Objects.requireNonNullElse(text, "");
        if (owner.length() > LONGEST_OWNER || owner.chars().anyMatch(Character::isISOControl)) {
            throw new Refusal(
                    Response.Status.BAD_REQUEST,
                    "an owner (EPILOOP_OWNER) is at most " + LONGEST_OWNER
                            + " characters, and has no control character");
        }
        return owner;
    }

    boolean hasFingerprint() {
        return !fingerprint.isEmpty();
    }

    boolean belongsTo(String user) {
        return !owner.isEmpty() && owner.equals(user);
    }

    /** What a user writes to choose it. */
    String choice() {
        return hasFingerprint() ? fingerprint : NO_FINGERPRINT;
    }

    /** Such as "3fa9c2d1e07b of ann@lab". */
    String describe() {
        return (hasFingerprint() ? fingerprint : "one without a fingerprint ('" + NO_FINGERPRINT + "')")
                + (owner.isEmpty() ? "" : " of " + owner);
    }
}
