package io.epiloop.runs.internal.api;

import io.epiloop.runs.internal.scheduling.BacklogStore;
import io.epiloop.runs.internal.sharing.Backlog;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;

/** The route on which an autoscaler learns how many worker threads the runs could use. */
@Path("/api/v1/runs/backlog")
@Produces(MediaType.APPLICATION_JSON)
public final class BacklogResource {
    private final BacklogStore store;

    BacklogResource(BacklogStore store) {
        this.store = store;
    }

    @GET
    public Backlog backlog() {
        return store.load();
    }
}
