package io.epiloop.results;

import io.epiloop.analysis.Page;
import io.epiloop.analysis.Release;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Serves the chart script and the style sheet that the web page shares with report.html, and what its editor needs. */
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

    /** The Ace editor, as the build unpacks it. Its styles come as a file, because the page allows none inline. */
    @GET
    @Operation(hidden = true)
    @Path("ace.js")
    @Produces("text/javascript; charset=utf-8")
    public String editorScript() {
        return "/*\n" + Release.resource("/editor/LICENSE") + "*/\n"
                + Stream.of("ace", "mode-yaml", "ext-language_tools", "ext-searchbox")
                        .map(name -> Release.resource("/editor/" + name + ".js"))
                        .collect(Collectors.joining("\n"));
    }

    /** Without its pictures, which editor.css replaces. */
    @GET
    @Operation(hidden = true)
    @Path("ace.css")
    @Produces("text/css; charset=utf-8")
    public String editorStyle() {
        return Release.resource("/editor/ace.css").replaceAll("url\\([^)]*\\)", "none");
    }

    @GET
    @Operation(hidden = true)
    @Path("schema.json")
    @Produces("application/json; charset=utf-8")
    public String schema() {
        return Release.resource("/editor/scenario.schema.json");
    }
}
