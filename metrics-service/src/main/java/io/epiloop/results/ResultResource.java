package io.epiloop.results;

import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.epiloop.analysis.Chart;
import io.epiloop.analysis.Comparison;
import io.epiloop.analysis.CostMap;
import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.analysis.OutputFile;
import io.epiloop.analysis.Report;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.Study;
import io.epiloop.analysis.internal.chart.FoldedTables;
import io.epiloop.analysis.internal.chart.RunCharts;
import io.epiloop.analysis.internal.chart.StrataView;
import io.epiloop.analysis.internal.chart.VariantChoice;
import io.epiloop.analysis.internal.chart.VariantsView;
import io.epiloop.analysis.internal.fit.FitCharts;
import io.epiloop.results.internal.store.ResultRunRepository;
import io.epiloop.support.Refusal;
import io.epiloop.support.RunState;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestStreamElementType;

/** The HTTP routes that give a run's progress, outcomes and output files. */
@Path("/api/v1/results/{id}")
public final class ResultResource {
    private static final Duration EVENT_PERIOD = Duration.ofMillis(250);

    /** A run's progress and results. Only the progress is filled in until the run has completed. */
    record Overview(
            @JsonUnwrapped Standing standing,
            List<OutcomeTable.Row> outcomes,
            List<Comparison> comparisons,
            Map<String, Double> found,
            List<Exhibit> exhibits,
            List<String> files) {}

    /** The tables and charts that the web page shows, from the results so far. */
    record View(
            List<OutcomeTable.Row> outcomes,
            Exhibit table,
            List<Exhibit> exhibits,
            List<String> files,
            List<String> axes,
            String caption,
            @JsonRawValue String charts,
            @JsonRawValue String variants) {}

    private final ResultRunRepository runs;

    ResultResource(ResultRunRepository runs) {
        this.runs = runs;
    }

    @GET
    @Produces(MediaType.APPLICATION_JSON)
    public Overview overview(@PathParam("id") String id) {
        Standing run = standing(id);
        if (run.state() != RunState.COMPLETED) {
            return new Overview(run, List.of(), List.of(), Map.of(), List.of(), List.of());
        }
        Results results = runs.results(run);
        List<OutcomeTable.Row> outcomes = OutcomeTable.of(results);
        return new Overview(
                run,
                outcomes,
                Comparison.of(results),
                Study.parameters(results.conclusion()),
                Exhibit.of(results, outcomes),
                files(results));
    }

    /** The chart of two outcomes so far, for the web page. */
    @GET
    @Path("cost-map")
    @Operation(hidden = true)
    @Produces(MediaType.APPLICATION_JSON)
    public String costMap(
            @PathParam("id") String id,
            @QueryParam("across") @DefaultValue("") String across,
            @QueryParam("up") @DefaultValue("") String up) {
        Results results = runs.results(standing(id));
        return Chart.json(List.of(new CostMap(results.scenario(), OutcomeTable.of(results), across, up).chart()));
    }

    /** The charts of a run's fit, for the web page. */
    @GET
    @Path("fit-charts")
    @Operation(hidden = true)
    @Produces(MediaType.APPLICATION_JSON)
    public String fitCharts(@PathParam("id") String id) {
        return Chart.json(FitCharts.of(runs.results(standing(id))));
    }

    private static List<String> files(Results results) {
        return OutputFile.of(results.scenario()).stream()
                .map(OutputFile::fileName)
                .toList();
    }

    /** With the variants that a report charts. */
    public View view(String id) {
        return view(id, List.of());
    }

    /** Serves the web page only, so its reply may change with the page. */
    @GET
    @Path("view")
    @Operation(hidden = true)
    @Produces(MediaType.APPLICATION_JSON)
    public View view(@PathParam("id") String id, @QueryParam("variant") List<String> chosen) {
        Standing run = standing(id);
        Results results = runs.results(run);
        List<OutcomeTable.Row> outcomes = OutcomeTable.of(results);
        FoldedTables tables = new FoldedTables(results.scenario());
        VariantChoice choice = choice(results, chosen);
        return new View(
                outcomes,
                tables.fold(FoldedTables.outcomes(outcomes)),
                exhibits(run, results, outcomes).stream().map(tables::fold).toList(),
                files(results),
                results.scenario().question().comparison().costMap(),
                Report.caption(results.scenario()),
                Chart.json(RunCharts.totals(results, choice)),
                VariantsView.json(results, outcomes, choice));
    }

    /** The web page's results by stratum. They can take seconds to read, so the page asks for them apart from the totals. */
    @GET
    @Path("strata")
    @Operation(hidden = true)
    @Produces(MediaType.APPLICATION_JSON)
    public String strata(@PathParam("id") String id, @QueryParam("variant") List<String> chosen) {
        Standing run = standing(id);
        Results results = runs.results(run);
        FoldedTables tables = new FoldedTables(results.scenario());
        if (tables.hasStrata()) {
            List<OutcomeTable.Row> outcomes = OutcomeTable.of(results);
            tables.fold(FoldedTables.outcomes(outcomes));
            exhibits(run, results, outcomes).forEach(tables::fold);
        }
        return new StrataView(results, tables, choice(results, chosen)).json();
    }

    private static VariantChoice choice(Results results, List<String> chosen) {
        try {
            return VariantChoice.parse(results.scenario(), chosen);
        } catch (IllegalArgumentException e) {
            throw new Refusal(Response.Status.BAD_REQUEST, String.valueOf(e.getMessage()));
        }
    }

    private static List<Exhibit> exhibits(Standing run, Results results, List<OutcomeTable.Row> outcomes) {
        return run.state() == RunState.COMPLETED ? Exhibit.of(results, outcomes) : List.of();
    }

    /** Streams the run's progress whenever it changes, until the run ends. */
    @GET
    @Path("events")
    @Produces(MediaType.SERVER_SENT_EVENTS)
    @RestStreamElementType(MediaType.APPLICATION_JSON)
    @io.smallrye.common.annotation.Blocking
    public Multi<Standing> events(@PathParam("id") String id) {
        AtomicBoolean ended = new AtomicBoolean();
        return Multi.createBy()
                .concatenating()
                .streams(
                        Multi.createFrom().item(awaitRun(id)),
                        Multi.createFrom()
                                .ticks()
                                .every(EVENT_PERIOD)
                                .onOverflow()
                                .drop()
                                .emitOn(Infrastructure.getDefaultWorkerPool())
                                .map(tick -> standing(id)))
                .select()
                .first(run -> !ended.getAndSet(run.state().hasEnded()))
                .skip()
                .repetitions();
    }

    @GET
    @Path("{file}")
    public Response file(@PathParam("id") String id, @PathParam("file") String name) {
        OutputFile file = OutputFile.named(name)
                .orElseThrow(() -> new Refusal(Response.Status.NOT_FOUND, "a run has no file " + name));
        Standing run = standing(id);
        if (run.state() != RunState.COMPLETED) {
            throw new Refusal(
                    Response.Status.CONFLICT,
                    "only a completed run has files, and the state of this one is "
                            + run.state().key());
        }
        Results results = runs.results(run);
        if (!file.canBeMade(results.scenario())) {
            throw new Refusal(Response.Status.NOT_FOUND, "the scenario's outputs section does not ask for " + name);
        }
        StreamingOutput body = out -> file.write(results, out);
        return Response.ok(body, file.mediaType()).build();
    }

    /**
     * Waits up to 3 s for the run, because a client that has just submitted it may ask before its notice arrives here.
     */
    private Standing awaitRun(String id) {
        for (int tries = 0; tries < 12 && runs.find(Refusal.runId(id)).isEmpty(); tries++) {
            LockSupport.parkNanos(EVENT_PERIOD.toNanos());
        }
        return standing(id);
    }

    private Standing standing(String id) {
        return runs.find(Refusal.runId(id)).orElseThrow(() -> Refusal.noSuchRun(id));
    }
}
