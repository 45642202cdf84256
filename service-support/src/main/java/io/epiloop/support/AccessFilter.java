package io.epiloop.support;

import io.epiloop.support.internal.ServiceConfig;
import io.epiloop.support.internal.access.Caller;
import io.epiloop.support.internal.access.CurrentCaller;
import io.epiloop.support.internal.access.NamedTokens;
import io.quarkus.arc.InjectableInstance;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.vertx.http.runtime.VertxHttpConfig;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.Future;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Any;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import javax.sql.DataSource;

/** Applies the {@link AccessRules} to every HTTP request, before any route sees it. */
@Singleton
final class AccessFilter {
    private final AccessRules rules;

    /** Workers and controllers have none, and so know only {@code EPILOOP_TOKEN}. */
    private final InjectableInstance<DataSource> databases;

    AccessFilter(ServiceConfig config, VertxHttpConfig http, @Any InjectableInstance<DataSource> databases) {
        this.databases = databases;
        this.rules = new AccessRules(http.host(), config.token(), config.noToken());
    }

    void checkSettings(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE - 1) StartupEvent event) {
        rules.checkSettings();
    }

    void install(@Observes Filters filters) {
        filters.register(this::guard, Integer.MAX_VALUE / 2);
    }

    private void guard(RoutingContext context) {
        HttpServerRequest http = context.request();
        Cookie cookie = http.getCookie("epiloop_token");
        AccessRules.Request request = new AccessRules.Request(
                http.method().name(),
                http.authority() == null ? "" : http.authority().toString(),
                http.path(),
                http.getHeader("Origin"),
                http.getHeader("Authorization"),
                cookie == null ? null : cookie.getValue());
        decide(context, request).onFailure(failure -> refuse(context, failure)).onSuccess(caller -> {
            caller.ifPresent(known -> CurrentCaller.set(context, known));
            context.next();
        });
    }

    /** The event loop must not wait for the database. Quarkus holds the request's body back until a route reads it. */
    private Future<Optional<Caller>> decide(RoutingContext context, AccessRules.Request request) {
        if (rules.mayLookUp(request)) {
            return context.vertx().executeBlocking(() -> rules.admit(request, this::holderOf), false);
        }
        try {
            return Future.succeededFuture(rules.admit(request, secret -> Optional.empty()));
        } catch (Refusal refusal) {
            return Future.failedFuture(refusal);
        }
    }

    private Optional<Caller> holderOf(String secret) {
        return databases.listActive().stream().findFirst().flatMap(database -> NamedTokens.holderOf(secret, database));
    }

    private static void refuse(RoutingContext context, Throwable failure) {
        Refusal refusal = failure instanceof Refusal known ? known : ErrorReplies.refusalFor(failure);
        if (refusal.status() == Response.Status.UNAUTHORIZED) {
            context.response().putHeader("WWW-Authenticate", "Bearer");
        }
        Refusal.send(context, refusal.status(), String.valueOf(refusal.getMessage()));
    }
}
