package io.epiloop.runs;

import io.epiloop.support.Refusal;
import io.epiloop.support.internal.access.CurrentCaller;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** The routes for the files that scenarios name. */
@Path("/api/v1/datasets")
@Produces(MediaType.APPLICATION_JSON)
public final class DatasetResource {
    private final DatasetStore store;
    private final CurrentCaller caller;

    DatasetResource(DatasetStore store, CurrentCaller caller) {
        this.caller = caller;
        this.store = store;
    }

    @POST
    @APIResponseSchema(value = DatasetStore.Dataset.class, responseCode = "201", responseDescription = "Created")
    public RestResponse<DatasetStore.Dataset> upload(byte @Nullable [] body) {
        if (body == null || body.length == 0) {
            throw new Refusal(Response.Status.BAD_REQUEST, "send the file as the body of the request");
        }
        return RestResponse.status(Response.Status.CREATED, store.add(body));
    }

    @GET
    public List<DatasetStore.Dataset> list() {
        return store.list();
    }

    @GET
    @Path("{sha256}")
    @Produces(MediaType.APPLICATION_OCTET_STREAM)
    public byte[] content(@PathParam("sha256") String sha256) {
        return store.content(sha256).orElseThrow(() -> DatasetStore.noSuchDataset(sha256));
    }

    /** Refuses to delete a file that a stored run names. */
    @DELETE
    @Path("{sha256}")
    public void delete(@PathParam("sha256") String sha256) {
        caller.get().requireAdministrator("delete a dataset");
        store.delete(sha256);
    }
}
