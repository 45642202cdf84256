package io.epiloop.results.internal.api;

import io.epiloop.support.internal.access.Caller;
import io.epiloop.support.internal.access.CurrentCaller;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;

/** Tells a client, such as the web page, what its token is and allows. */
@Path("/api/v1/whoami")
@Produces(MediaType.APPLICATION_JSON)
public final class CallerResource {
    private final CurrentCaller caller;

    CallerResource(CurrentCaller caller) {
        this.caller = caller;
    }

    @GET
    public Caller whoAmI() {
        return caller.get();
    }
}
