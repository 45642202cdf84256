package io.epiloop.runs.internal.api;

import io.epiloop.scenario.Limit;
import io.epiloop.support.Refusal;
import io.quarkus.vertx.http.runtime.filters.Filters;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;

/** Refuses a request whose Content-Length is too large, before reading its body. The refusal names the limit. */
@Singleton
final class BodyLimit {
    void install(@Observes Filters filters) {
        filters.register(
                context -> {
                    String length = String.valueOf(context.request().getHeader("Content-Length"));
                    if (length.matches("\\d{1,18}") && Long.parseLong(length) > (long) Limit.DATASET_MIB.most() << 20) {
                        context.response().putHeader("Connection", "close");
                        Refusal.send(context, Response.Status.REQUEST_ENTITY_TOO_LARGE, Limit.DATASET_MIB.refusal());
                    } else {
                        context.next();
                    }
                },
                1000);
    }
}
