package io.epiloop.support;

import io.epiloop.support.internal.access.Caller;
import io.epiloop.support.internal.access.NamedTokens;
import io.epiloop.support.internal.access.Role;
import jakarta.ws.rs.core.Response;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides who may call a service. If {@code EPILOOP_TOKEN} is set, every route needs it or a named token, except the health checks and the web page's
 * static files. Without a token the service must listen on loopback. A web page in the user's browser could still reach
 * it there, so the Host and Origin headers are checked too.
 */
final class AccessRules {
    /** The parts of an HTTP request that decide on access. A header or cookie that is absent is null. */
    record Request(
            String method,
            String host,
            String path,
            @Nullable String origin,
            @Nullable String authorization,
            @Nullable String tokenCookie) {

        /** The web page sends the token as a cookie, because a download link cannot set a header. */
        List<String> tokens() {
            return Stream.of(authorization, tokenCookie)
                    .filter(Objects::nonNull)
                    .map(given -> given.replaceFirst("^(?i)Bearer +", ""))
                    .filter(given -> !given.isEmpty())
                    .toList();
        }
    }

    private static final Pattern LOOPBACK =
            Pattern.compile("(localhost|127(\\.\\d{1,3}){3}|::1|\\[::1])(:\\d+)?", Pattern.CASE_INSENSITIVE);
    private static final Pattern OPEN_PATHS =
            Pattern.compile("/|/index\\.html|/(assets|examples)/[\\w-]+\\.\\w+|/q/health(/\\w+)?");

    /** These take a body, but store nothing, so a reader may call them. */
    private static final Pattern POSTS_THAT_ONLY_READ = Pattern.compile("/api/v1/runs/(validate|preview(/[\\w-]+)?)");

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

    /** Whether {@link #admit} may look for a named token, and so wait for the database. */
    boolean mayLookUp(Request request) {
        return token.isPresent() && request.tokens().stream().anyMatch(NamedTokens::looksLikeSecret);
    }

    /**
     * Throws a {@link Refusal} unless the request may go on.
     *
     * @param holderOf finds whose a named token is
     * @return the caller; empty if the path needs none
     */
    Optional<Caller> admit(Request request, Function<String, Optional<Caller>> holderOf) {
        String origin = request.origin();
        if (onLoopback && token.isEmpty() && !LOOPBACK.matcher(request.host()).matches()) {
            throw new Refusal(Response.Status.FORBIDDEN, "this server answers only to localhost");
        }
        if (origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.host())) {
            throw new Refusal(Response.Status.FORBIDDEN, "pages from other origins may not call this server");
        }
        if (token.isEmpty()) {
            return Optional.of(Caller.ANYONE);
        }
        if (OPEN_PATHS.matcher(request.path()).matches()) {
            return Optional.empty();
        }
        Caller caller = identify(request.tokens(), token.get(), holderOf);
        if (caller.role() == Role.READER && !onlyReads(request)) {
            throw new Refusal(
                    Response.Status.FORBIDDEN,
                    "your token, " + caller.name() + ", may only read; ask an administrator for a submitter's token");
        }
        return Optional.of(caller);
    }

    private static Caller identify(
            List<String> presented, String administrators, Function<String, Optional<Caller>> holderOf) {
        for (String given : presented) {
            if (MessageDigest.isEqual(
                    given.getBytes(StandardCharsets.UTF_8), administrators.getBytes(StandardCharsets.UTF_8))) {
                return Caller.ADMINISTRATOR;
            }
            Optional<Caller> holder = NamedTokens.looksLikeSecret(given) ? holderOf.apply(given) : Optional.empty();
            if (holder.isPresent()) {
                return holder.get();
            }
        }
        throw new Refusal(
                Response.Status.UNAUTHORIZED,
                presented.isEmpty()
                        ? "this server needs its token; set EPILOOP_TOKEN, or send it as 'Authorization: Bearer'"
                        : "this token is wrong or has been revoked; set EPILOOP_TOKEN to one that the server's administrator gave you");
    }

    private static boolean onlyReads(Request request) {
        return Set.of("GET", "HEAD", "OPTIONS").contains(request.method())
                || (request.method().equals("POST")
                        && POSTS_THAT_ONLY_READ.matcher(request.path()).matches());
    }
}
