package io.epiloop.support;

import io.epiloop.support.internal.ServiceConfig;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.vertx.http.runtime.VertxHttpConfig;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import jakarta.ws.rs.core.Response;

/** Applies the {@link AccessRules} to every HTTP request, before any route sees it. */
@Singleton
final class AccessFilter {
    private final AccessRules rules;

    AccessFilter(ServiceConfig config, VertxHttpConfig http) {
        this.rules = new AccessRules(http.host(), config.token(), config.noToken());
    }

    void checkSettings(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE - 1) StartupEvent event) {
        rules.checkSettings();
    }

    void install(@Observes Filters filters) {
        filters.register(this::guard, Integer.MAX_VALUE / 2);
    }

    private void guard(RoutingContext context) {
        HttpServerRequest request = context.request();
        Cookie cookie = request.getCookie("epiloop_token");
        rules.refusal(new AccessRules.Request(
                        request.authority() == null ? "" : request.authority().toString(),
                        request.path(),
                        request.getHeader("Origin"),
                        request.getHeader("Authorization"),
                        cookie == null ? null : cookie.getValue()))
                .ifPresentOrElse(refusal -> refuse(context, refusal), context::next);
    }

    private static void refuse(RoutingContext context, Refusal refusal) {
        if (refusal.status() == Response.Status.UNAUTHORIZED) {
            context.response().putHeader("WWW-Authenticate", "Bearer");
        }
        Refusal.send(context, refusal.status(), String.valueOf(refusal.getMessage()));
    }
}
