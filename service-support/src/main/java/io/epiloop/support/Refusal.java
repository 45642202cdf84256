package io.epiloop.support;

import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.Response;
import java.util.UUID;

/** Thrown when an HTTP request cannot be met. The status and the message go to the caller as a problem document. */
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

    /** Parses the run id in a route. Text that is not a UUID gives status 404, as an unknown run does. */
    public static UUID runId(String text) {
        if (!text.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}")) {
            throw noSuchRun(text);
        }
        return UUID.fromString(text);
    }

    Response.Status status() {
        return status;
    }

    /**
     * Writes a refusal directly. A filter needs this, because {@link ErrorReplies} catches only the exceptions of
     * routes.
     */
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
