package io.epiloop.runs;

import io.epiloop.runs.internal.api.JsonBody;
import io.epiloop.runs.internal.api.ListParameters;
import io.epiloop.runs.internal.api.SubmitParameters;
import io.epiloop.runs.internal.binding.ControllerBinder;
import io.epiloop.runs.internal.binding.Submitter;
import io.epiloop.runs.internal.scheduling.Dispatcher;
import io.epiloop.runs.internal.store.RunLabels;
import io.epiloop.runs.internal.store.RunList;
import io.epiloop.runs.internal.store.RunOrigin;
import io.epiloop.runs.internal.store.RunStateMachine;
import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Overrides;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.Refusal;
import io.epiloop.support.RunState;
import io.epiloop.support.internal.access.CurrentCaller;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** The routes that submit, list, label, cancel and delete runs. */
@Path("/api/v1/runs")
@Produces(MediaType.APPLICATION_JSON)
public final class RunResource {
    private final RunStore runs;
    private final DatasetStore store;
    private final Datasets datasets;
    private final ControllerBinder controllers;
    private final Dispatcher dispatcher;
    private final CurrentCaller caller;
    private final Counter accepted;

    RunResource(
            RunStore runs,
            DatasetStore store,
            ControllerBinder controllers,
            Dispatcher dispatcher,
            CurrentCaller caller,
            MeterRegistry meters) {
        this.caller = caller;
        this.runs = runs;
        this.store = store;
        this.controllers = controllers;
        this.datasets = store.datasets();
        this.dispatcher = dispatcher;
        this.accepted = meters.counter("epiloop.runs.submitted");
    }

    /** For a submitter who chooses no controller, and gives no note or tag. */
    public RestResponse<Run> submit(
            @Nullable String key,
            List<String> settings,
            @Nullable String replicates,
            @Nullable String seed,
            byte @Nullable [] body) {
        return submit(
                new SubmitParameters(
                        key, settings, replicates, seed, null, List.of(), List.of(), null, List.of(), List.of()),
                body);
    }

    @POST
    @APIResponseSchema(value = Run.class, responseCode = "201", responseDescription = "Created")
    public RestResponse<Run> submit(@BeanParam SubmitParameters request, byte @Nullable [] body) {
        byte[] file = body == null ? new byte[0] : body;
        String key = request.idempotencyKey(caller.get());
        RunLabels labels = request.labels();
        Submitter submitter = request.submitter();
        Scenario scenario = Scenario.read(file, request.overrides(), datasets);
        RunOrigin origin = request.origin(caller.get(), file);
        UUID id = runs.accept(scenario, key, request.identity(file), (sql, run) -> {
            DatasetStore.keepFor(sql, run, scenario);
            controllers.bindNew(sql, run, scenario, submitter);
            origin.saveFor(sql, run, scenario);
            labels.saveFor(sql, run);
        });
        accepted.increment();
        dispatcher.wake(id);
        return RestResponse.ResponseBuilder.create(Response.Status.CREATED, runs.get(id.toString()))
                .header("Location", "/api/v1/runs/" + id)
                .build();
    }

    record Verdict(String name, int variants, long replicates, List<String> notes) {}

    /** Checks a scenario as {@link #submit} would, and stores nothing. */
    @POST
    @Path("validate")
    public Verdict validate(byte @Nullable [] body) {
        Scenario scenario = Scenario.read(body == null ? new byte[0] : body, Overrides.NONE, datasets);
        store.requireFilesOf(scenario);
        return new Verdict(scenario.name(), scenario.variants().size(), scenario.replicates(), scenario.notes());
    }

    /** Newest first. */
    public List<Run> list(String limit, String offset) {
        return list(ListParameters.page(limit, offset)).getEntity();
    }

    @GET
    public RestResponse<List<Run>> list(@BeanParam ListParameters request) {
        RunList.Page page = runs.list(request.query());
        return RestResponse.ResponseBuilder.ok(page.runs())
                .header("X-Total-Count", page.total())
                .build();
    }

    /** Here and below, a prefix serves for the id if it fits only one run. */
    @GET
    @Path("{id}")
    public Run get(@PathParam("id") String id) {
        return runs.get(id);
    }

    /** Replaces the note, the tags or both. */
    @PATCH
    @Path("{id}")
    @RequestBody(content = @Content(schema = @Schema(implementation = RunLabels.class)))
    public Run label(@PathParam("id") String id, byte @Nullable [] body) {
        UUID run = own(id, "label");
        RunLabels labels = JsonBody.read(body, RunLabels.class, "{\"note\": \"a first try\", \"tags\": [\"draft\"]}")
                .checked();
        runs.database().useTransaction(sql -> labels.saveFor(sql, run));
        return get(run.toString());
    }

    @POST
    @Path("{id}/cancel")
    public Run cancel(@PathParam("id") String id) {
        UUID own = own(id, "cancel");
        runs.tell(own, RunStateMachine::cancel);
        dispatcher.wake(own);
        Run run = get(own.toString());
        if (run.state() != RunState.CANCELLED) {
            throw new Refusal(
                    Response.Status.CONFLICT,
                    "the run has already " + run.state().key());
        }
        return run;
    }

    @DELETE
    @Path("{id}")
    public void delete(@PathParam("id") String id) {
        UUID own = own(id, "delete");
        runs.tell(own, RunStateMachine::delete);
        dispatcher.wake(own);
    }

    /** The whole id of a run that the caller may change. */
    private UUID own(String id, String verb) {
        Run run = get(id);
        caller.get().requireOwnerOfRun(run.tokenName(), verb);
        return run.id();
    }
}
