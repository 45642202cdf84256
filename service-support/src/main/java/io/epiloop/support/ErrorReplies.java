package io.epiloop.support;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Problem;
import io.epiloop.support.internal.MemoryAdvice;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import java.util.List;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Turns every failure of a request into an RFC 9457 problem document, never a stack trace. */
@Provider
final class ErrorReplies implements ExceptionMapper<Throwable> {
    private static final Logger LOG = Logger.getLogger(ErrorReplies.class);

    record ProblemDocument(
            String type,
            String title,
            int status,
            String detail,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Problem> problems) {}

    @Override
    public Response toResponse(Throwable failure) {
        if (failure instanceof InvalidScenarioException invalid) {
            return reply(Response.Status.BAD_REQUEST, invalid.getMessage(), invalid.problems());
        }
        if (failure instanceof WebApplicationException web) {
            return reply(web.getResponse().getStatusInfo(), "the routes are listed at /q/openapi", List.of());
        }
        Refusal refusal = failure instanceof Refusal known ? known : refusalFor(failure);
        return reply(refusal.status(), refusal.getMessage(), List.of());
    }

    /** Logs a failure that is not the caller's fault, and words it for them. */
    static Refusal refusalFor(Throwable failure) {
        LOG.error("A request failed", failure);
        if (MemoryAdvice.appliesTo(failure)) {
            return new Refusal(
                    Response.Status.INTERNAL_SERVER_ERROR, "the service ran out of memory, and " + MemoryAdvice.text());
        }
        if (failure instanceof Outage) {
            return new Refusal(Response.Status.SERVICE_UNAVAILABLE, String.valueOf(failure.getMessage()));
        }
        if (Deliveries.isOutage(failure)) {
            return new Refusal(Response.Status.SERVICE_UNAVAILABLE, "the database does not answer; try again");
        }
        return new Refusal(Response.Status.INTERNAL_SERVER_ERROR, "the service's log has the cause");
    }

    private static Response reply(Response.StatusType status, @Nullable String detail, List<Problem> problems) {
        return Response.status(status)
                .type("application/problem+json")
                .entity(new ProblemDocument(
                        "about:blank",
                        status.getReasonPhrase(),
                        status.getStatusCode(),
                        String.valueOf(detail),
                        problems))
                .build();
    }
}
