package io.epiloop.support;

import jakarta.ws.rs.core.Response;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides who may call a service. If a token is set, every route needs it, except the health checks and the web page's
 * static files. Without a token the service must listen on loopback. A web page in the user's browser could still reach
 * it there, so the Host and Origin headers are checked too.
 */
final class AccessRules {
    /** The parts of an HTTP request that decide on access. A header or cookie that is absent is null. */
    record Request(
            String host,
            String path,
            @Nullable String origin,
            @Nullable String authorization,
            @Nullable String tokenCookie) {}

    private static final Pattern LOOPBACK =
            Pattern.compile("(localhost|127(\\.\\d{1,3}){3}|::1|\\[::1])(:\\d+)?", Pattern.CASE_INSENSITIVE);
    private static final Pattern OPEN_PATHS =
            Pattern.compile("/|/index\\.html|/(assets|examples)/[\\w-]+\\.\\w+|/q/health(/\\w+)?");

    /** A token of these characters needs no escaping in a header or a cookie. */
    private static final Pattern VALID_TOKEN = Pattern.compile("[\\w.~+/=-]{16,}");

    private final Optional<String> token;
    private final boolean onLoopback;
    private final boolean openToAnyone;

    AccessRules(String listeningHost, Optional<String> token, boolean openToAnyone) {
        this.token = token;
        this.onLoopback = LOOPBACK.matcher(listeningHost).matches();
        this.openToAnyone = openToAnyone;
    }

    /** Throws if the service must not start with these settings. */
    void checkSettings() {
        if (token.isEmpty() && !onLoopback && !openToAnyone) {
            throw new IllegalStateException(
                    "to listen beyond loopback, set EPILOOP_TOKEN, or EPILOOP_NO_TOKEN=true to let anyone in");
        }
        if (token.isPresent() && !VALID_TOKEN.matcher(token.get()).matches()) {
            throw new IllegalStateException("EPILOOP_TOKEN needs at least 16 letters, digits or . _ ~ + / = -");
        }
    }

    /** Returns why the request is refused, or nothing if it may go on. */
    Optional<Refusal> refusal(Request request) {
        String origin = request.origin();
        if (onLoopback && token.isEmpty() && !LOOPBACK.matcher(request.host()).matches()) {
            return Optional.of(new Refusal(Response.Status.FORBIDDEN, "this server answers only to localhost"));
        }
        if (origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.host())) {
            return Optional.of(
                    new Refusal(Response.Status.FORBIDDEN, "pages from other origins may not call this server"));
        }
        if (token.isPresent() && !OPEN_PATHS.matcher(request.path()).matches() && !presents(request, token.get())) {
            return Optional.of(new Refusal(
                    Response.Status.UNAUTHORIZED,
                    "this server needs its token; set EPILOOP_TOKEN, or send it as 'Authorization: Bearer'"));
        }
        return Optional.empty();
    }

    /** The web page sends the token as a cookie, because a download link cannot set a header. */
    private static boolean presents(Request request, String token) {
        return Stream.of(
                        String.valueOf(request.authorization()).replaceFirst("^(?i)Bearer +", ""),
                        Objects.requireNonNullElse(request.tokenCookie(), ""))
                .anyMatch(given -> MessageDigest.isEqual(
                        given.getBytes(StandardCharsets.UTF_8), token.getBytes(StandardCharsets.UTF_8)));
    }
}
