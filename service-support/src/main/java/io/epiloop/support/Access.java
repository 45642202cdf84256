package io.epiloop.support;

import io.quarkus.runtime.StartupEvent;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import jakarta.ws.rs.core.Response;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Who may call a service. With a token, every route but health and the page's own files needs it. Without one the service
 * must be on loopback, where the danger is a web page in the user's browser: that is why Host and Origin are checked.
 */
@Singleton
final class Access {
    private static final Pattern LOOPBACK =
            Pattern.compile("(localhost|127(\\.\\d{1,3}){3}|::1|\\[::1])(:\\d+)?", Pattern.CASE_INSENSITIVE);
    private static final Pattern OPEN =
            Pattern.compile("/|/index\\.html|/(assets|examples)/[\\w-]+\\.\\w+|/q/health(/\\w+)?");

    /** Safe as it stands in a header and a cookie. */
    private static final Pattern TOKEN = Pattern.compile("[\\w.~+/=-]{16,}");

    private final Optional<String> token;
    private final boolean onLoopback;
    private final boolean optedOut;

    Access(
            @ConfigProperty(name = "epiloop.token") Optional<String> token,
            @ConfigProperty(name = "quarkus.http.host") String host,
            @ConfigProperty(name = "epiloop.no-token") boolean optedOut) {
        this.token = token;
        this.onLoopback = LOOPBACK.matcher(host).matches();
        this.optedOut = optedOut;
    }

    void checkSettings(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE - 1) StartupEvent event) {
        if (token.isEmpty() && !onLoopback && !optedOut) {
            throw new IllegalStateException(
                    "to listen beyond loopback, set EPILOOP_TOKEN, or EPILOOP_NO_TOKEN=true to let anyone in");
        }
        if (token.isPresent() && !TOKEN.matcher(token.get()).matches()) {
            throw new IllegalStateException("EPILOOP_TOKEN needs at least 16 letters, digits or . _ ~ + / = -");
        }
    }

    void install(@Observes Filters filters) {
        filters.register(this::guard, Integer.MAX_VALUE / 2);
    }

    private void guard(RoutingContext context) {
        HttpServerRequest request = context.request();
        String host = request.authority() == null ? "" : request.authority().toString();
        String origin = request.getHeader("Origin");
        if (onLoopback && token.isEmpty() && !LOOPBACK.matcher(host).matches()) {
            Refusal.send(context, Response.Status.FORBIDDEN, "this server answers only to localhost");
        } else if (origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host)) {
            Refusal.send(context, Response.Status.FORBIDDEN, "pages from other origins may not call this server");
        } else if (token.isPresent() && !OPEN.matcher(request.path()).matches() && !presents(request, token.get())) {
            context.response().putHeader("WWW-Authenticate", "Bearer");
            Refusal.send(
                    context,
                    Response.Status.UNAUTHORIZED,
                    "this server needs its token; set EPILOOP_TOKEN, or send it as 'Authorization: Bearer'");
        } else {
            context.next();
        }
    }

    /** The page keeps the token in a cookie, so that plain links can download files. */
    private static boolean presents(HttpServerRequest request, String token) {
        Cookie cookie = request.getCookie("epiloop_token");
        return Stream.of(
                        String.valueOf(request.getHeader("Authorization")).replaceFirst("^(?i)Bearer +", ""),
                        cookie == null ? "" : cookie.getValue())
                .anyMatch(given -> MessageDigest.isEqual(
                        given.getBytes(StandardCharsets.UTF_8), token.getBytes(StandardCharsets.UTF_8)));
    }
}
