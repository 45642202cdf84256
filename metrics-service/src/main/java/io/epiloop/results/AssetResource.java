package io.epiloop.results;

import io.epiloop.analysis.Page;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Serves the chart script and the style sheet that the web page shares with report.html. */
@Path("/assets")
public final class AssetResource {
    @GET
    @Operation(hidden = true)
    @Path("charts.js")
    @Produces("text/javascript; charset=utf-8")
    public String script() {
        return Page.script();
    }

    @GET
    @Operation(hidden = true)
    @Path("page.css")
    @Produces("text/css; charset=utf-8")
    public String style() {
        return Page.style();
    }
}
