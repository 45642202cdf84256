package io.epiloop.results;

import io.epiloop.analysis.Page;
import io.epiloop.support.RunState;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import java.util.List;
import java.util.Locale;

/** The page at {@code /}: the newest runs, with links to their reports. */
@Path("/")
public final class HomeResource {
    private static final int MOST_RUNS = 200;

    private final RunBook runs;

    HomeResource(RunBook runs) {
        this.runs = runs;
    }

    @GET
    @Produces("text/html; charset=utf-8")
    public String page() {
        Page page = new Page("epiloop runs");
        List<Standing> newest = runs.newest(MOST_RUNS);
        if (newest.isEmpty()) {
            page.paragraph("There is no run yet. Start one with: epiloop run examples/on-off-lockdown.yaml");
        }
        for (Standing run : newest) {
            page.link(
                    "/api/v1/results/" + run.id() + (run.state() == RunState.COMPLETED ? "/report.html" : ""),
                    run.name(),
                    String.format(
                            Locale.ROOT,
                            ": %s, %,d of %,d replicates",
                            run.state().key(),
                            run.replicatesDone(),
                            run.replicates()));
        }
        return page.html();
    }
}
