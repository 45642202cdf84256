package io.epiloop.runs.internal.api;

import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.support.Refusal;
import io.epiloop.support.internal.access.Caller;
import io.epiloop.support.internal.access.CurrentCaller;
import io.epiloop.support.internal.access.NamedTokens;
import io.epiloop.support.internal.access.Role;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.jboss.resteasy.reactive.RestResponse;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** The routes by which an administrator lists, creates and revokes named tokens. */
@Path("/api/v1/tokens")
@Produces(MediaType.APPLICATION_JSON)
public final class TokenResource {
    private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9._@-]{0,63}");

    record TokenRequest(@Nullable String name, @Nullable String role) {}

    record Token(String name, Role role, Instant createdAt) {}

    /** @param token the secret, which no later reply has */
    record NewToken(String name, Role role, Instant createdAt, String token) {}

    private final Jdbi database;
    private final CurrentCaller caller;

    TokenResource(RunStore runs, CurrentCaller caller) {
        this.database = runs.database();
        this.caller = caller;
    }

    @GET
    public List<Token> list() {
        caller.get().requireAdministrator("list the tokens");
        return database.withHandle(sql -> sql.select("select name, role, created_at from token order by name")
                .map((row, context) -> new Token(
                        row.getString("name"),
                        Role.of(row.getString("role")),
                        row.getTimestamp("created_at").toInstant()))
                .list());
    }

    @POST
    @RequestBody(content = @Content(schema = @Schema(implementation = TokenRequest.class)))
    @APIResponseSchema(value = NewToken.class, responseCode = "201", responseDescription = "Created")
    public RestResponse<NewToken> create(byte @Nullable [] body) {
        caller.get().requireAdministrator("create a token");
        if (caller.get().equals(Caller.ANYONE)) {
            throw new Refusal(
                    Response.Status.CONFLICT,
                    "this server lets anyone in, so a token would have no effect; start it with EPILOOP_TOKEN first");
        }
        TokenRequest request =
                JsonBody.read(body, TokenRequest.class, "{\"name\": \"dashboard\", \"role\": \"reader\"}");
        String name = checkedName(Objects.requireNonNullElse(request.name(), ""));
        Role role = request.role() == null ? Role.SUBMITTER : Role.of(request.role());
        String secret = NamedTokens.newSecret();
        Instant createdAt = database.withHandle(sql -> sql.select(
                                "insert into token (name, role, sha256) values (?, ?, ?) on conflict (name) do nothing returning created_at",
                                name,
                                role.key(),
                                NamedTokens.hash(secret))
                        .mapTo(Instant.class)
                        .findOne())
                .orElseThrow(() -> new Refusal(
                        Response.Status.CONFLICT,
                        "there is a token " + name + " already; revoke it first, or choose another name"));
        return RestResponse.ResponseBuilder.create(Response.Status.CREATED, new NewToken(name, role, createdAt, secret))
                .header("Cache-Control", "no-store")
                .build();
    }

    /** The token's runs stay, and a later token of the same name owns them. */
    @DELETE
    @Path("{name}")
    public void revoke(@PathParam("name") String name) {
        caller.get().requireAdministrator("revoke a token");
        String checked = checkedName(name);
        if (database.withHandle(sql -> sql.execute("delete from token where name = ?", checked)) == 0) {
            throw new Refusal(Response.Status.NOT_FOUND, "there is no token " + name + "; 'epiloop tokens' lists them");
        }
    }

    private static String checkedName(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new Refusal(
                    Response.Status.BAD_REQUEST,
                    "a token's name starts with a lower-case letter or a digit, goes on with those and . _ @ -,"
                            + " and has 64 characters at most");
        }
        if (name.equals(Caller.ADMINISTRATOR.name())) {
            throw new Refusal(
                    Response.Status.BAD_REQUEST,
                    "the name administrator stands for the server's own EPILOOP_TOKEN, which only a restart changes");
        }
        return name;
    }
}
