package io.epiloop.runs.internal.api;

import io.epiloop.runs.internal.store.RunOrigin;
import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.scenario.internal.document.YamlText;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The route that gives a run's scenario, whatever has become of the run. */
@Path("/api/v1/runs")
public final class ScenarioResource {
    private static final String YAML_TYPE = "application/yaml";

    private enum Format {
        JSON,
        YAML,
        /** As it was written, with its comments. If that text is not kept, it is as YAML. */
        SOURCE
    }

    private final RunStore runs;

    ScenarioResource(RunStore runs) {
        this.runs = runs;
    }

    @GET
    @Path("{id}/scenario")
    public Response scenario(@PathParam("id") String id, @QueryParam("format") @Nullable String format) {
        Format chosen = ListParameters.choice("format", format, Format.values()).orElse(Format.JSON);
        UUID run = runs.get(id).id();
        String json = runs.database().withHandle(sql -> RunStore.scenario(sql, run));
        if (chosen == Format.JSON) {
            return Response.ok(json, MediaType.APPLICATION_JSON).build();
        }
        Optional<String> source = chosen == Format.SOURCE
                ? runs.database().withHandle(sql -> RunOrigin.sourceOf(sql, run))
                : Optional.empty();
        return Response.ok(source.orElseGet(() -> YamlText.of(json)), YAML_TYPE + "; charset=utf-8")
                .build();
    }
}
