package io.epiloop.support;

import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.Response;
import java.util.UUID;

/** A request that cannot be met. The message is for whoever sent it. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Response.Status status;

    public Refusal(Response.Status status, String detail) {
        super(detail);
        this.status = status;
    }

    public static Refusal noSuchRun(Object id) {
        return new Refusal(Response.Status.NOT_FOUND, "there is no run " + id);
    }

    /** The id in a route. */
    public static UUID runId(String text) {
        if (!text.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}")) {
            throw noSuchRun(text);
        }
        return UUID.fromString(text);
    }

    Response.Status status() {
        return status;
    }

    /** For a filter, which runs before there is anything to catch an exception. */
    public static void send(RoutingContext context, Response.Status status, String detail) {
        JsonObject problem = JsonObject.of(
                "type",
                "about:blank",
                "title",
                status.getReasonPhrase(),
                "status",
                status.getStatusCode(),
                "detail",
                detail);
        context.response()
                .setStatusCode(status.getStatusCode())
                .putHeader("Content-Type", "application/problem+json")
                .end(problem.encode());
    }
}
