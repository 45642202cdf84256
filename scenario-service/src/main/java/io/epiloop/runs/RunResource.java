package io.epiloop.runs;

import io.epiloop.runs.internal.binding.ControllerBinder;
import io.epiloop.runs.internal.binding.Submitter;
import io.epiloop.runs.internal.scheduling.Dispatcher;
import io.epiloop.runs.internal.store.RunStateMachine;
import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Overrides;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.Refusal;
import io.epiloop.support.RunState;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** The routes that submit, list, cancel and delete runs. */
@Path("/api/v1/runs")
@Produces(MediaType.APPLICATION_JSON)
public final class RunResource {
    private static final int LONGEST_KEY = 255;

    private final RunStore runs;
    private final DatasetStore store;
    private final Datasets datasets;
    private final ControllerBinder controllers;
    private final Dispatcher dispatcher;
    private final Counter accepted;

    RunResource(
            RunStore runs,
            DatasetStore store,
            ControllerBinder controllers,
            Dispatcher dispatcher,
            MeterRegistry meters) {
        this.runs = runs;
        this.store = store;
        this.controllers = controllers;
        this.datasets = store.datasets();
        this.dispatcher = dispatcher;
        this.accepted = meters.counter("epiloop.runs.submitted");
    }

    /** For a submitter who is unknown, and chooses no controller. */
    public RestResponse<Run> submit(
            @Nullable String key,
            List<String> settings,
            @Nullable String replicates,
            @Nullable String seed,
            byte @Nullable [] body) {
        return submit(key, settings, replicates, seed, null, List.of(), List.of(), body);
    }

    @POST
    @APIResponseSchema(value = Run.class, responseCode = "201", responseDescription = "Created")
    public RestResponse<Run> submit(
            @HeaderParam("Idempotency-Key") @Nullable String key,
            @QueryParam("set") List<String> settings,
            @QueryParam("replicates") @Nullable String replicates,
            @QueryParam("seed") @Nullable String seed,
            @QueryParam("owner") @Nullable String owner,
            @QueryParam("controller") List<String> chosen,
            @QueryParam("serving") List<String> serving,
            byte @Nullable [] body) {
        if (key != null && (key.isBlank() || key.length() > LONGEST_KEY)) {
            throw new Refusal(
                    Response.Status.BAD_REQUEST, "an Idempotency-Key has 1 to " + LONGEST_KEY + " characters");
        }
        byte[] file = body == null ? new byte[0] : body;
        Overrides overrides = new Overrides(
                parameters(settings),
                replicates == null ? null : count("replicates", replicates),
                seed == null ? null : seed(seed));
        String request = Datasets.sha256(file) + settings + replicates + "/" + seed + (chosen.isEmpty() ? "" : chosen);
        Submitter submitter = Submitter.parse(owner, chosen, serving);
        Scenario scenario = Scenario.read(file, overrides, datasets);
        UUID id = runs.accept(scenario, key, request.getBytes(StandardCharsets.UTF_8), (sql, run) -> {
            DatasetStore.keepFor(sql, run, scenario);
            controllers.bindNew(sql, run, scenario, submitter);
        });
        accepted.increment();
        dispatcher.wake(id);
        return RestResponse.ResponseBuilder.create(Response.Status.CREATED, runs.get(id))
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

    @GET
    public List<Run> list(
            @QueryParam("limit") @DefaultValue("1000") String limit,
            @QueryParam("offset") @DefaultValue("0") String offset) {
        return runs.list(count("limit", limit), count("offset", offset));
    }

    @GET
    @Path("{id}")
    public Run get(@PathParam("id") String id) {
        return runs.get(Refusal.runId(id));
    }

    @POST
    @Path("{id}/cancel")
    public Run cancel(@PathParam("id") String id) {
        runs.tell(Refusal.runId(id), RunStateMachine::cancel);
        dispatcher.wake(Refusal.runId(id));
        Run run = get(id);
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
        runs.tell(get(id).id(), RunStateMachine::delete);
        dispatcher.wake(Refusal.runId(id));
    }

    private static Map<String, String> parameters(List<String> settings) {
        Map<String, String> parameters = new LinkedHashMap<>();
        for (String setting : settings) {
            String[] parts = setting.split("=", 2);
            if (parts.length < 2) {
                throw new Refusal(Response.Status.BAD_REQUEST, "set takes NAME=VALUE");
            }
            parameters.put(parts[0], parts[1]);
        }
        return parameters;
    }

    private static long seed(String text) {
        try {
            return Long.parseLong(text);
        } catch (NumberFormatException e) {
            throw new Refusal(Response.Status.BAD_REQUEST, "seed must be a signed 64-bit integer");
        }
    }

    private static int count(String name, String text) {
        if (!text.matches("[0-9]{1,9}")) {
            throw new Refusal(Response.Status.BAD_REQUEST, name + " must be a whole number from 0 to 999999999");
        }
        return Integer.parseInt(text);
    }
}
