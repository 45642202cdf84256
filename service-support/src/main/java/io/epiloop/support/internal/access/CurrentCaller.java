package io.epiloop.support.internal.access;

import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.Objects;

/** Hands the caller that the access filter has identified on to the route. */
@Singleton
public final class CurrentCaller {
    private static final String KEY = Caller.class.getName();

    private final CurrentVertxRequest request;

    CurrentCaller(CurrentVertxRequest request) {
        this.request = request;
    }

    public static void set(RoutingContext context, Caller caller) {
        context.put(KEY, caller);
    }

    public Caller get() {
        return Objects.requireNonNull(request.getCurrent().get(KEY), "this route is open, and has no caller");
    }
}
