package io.epiloop.analysis;

import java.util.List;
import java.util.stream.Collectors;

/** Builds an HTML page of text, tables and charts that needs no network. All text is escaped. */
public final class Page {
    /** Each uses only those before it. */
    private static final List<String> SCRIPTS = List.of(
            "basics.js",
            "time-axis.js",
            "colours.js",
            "drawing.js",
            "saving.js",
            "overlays.js",
            "plot.js",
            "plot-export.js",
            "plots.js",
            "packed.js",
            "heat-map.js",
            "long-table.js",
            "strata.js",
            "variant-picker.js",
            "charts.js",
            "sweep-map.js",
            "sweep.js",
            "cost-map.js",
            "flow-layout.js",
            "flow-diagram.js",
            "report.js");

    private final String title;
    private final StringBuilder body = new StringBuilder();

    public Page(String title) {
        this.title = title;
        element("h1", title);
    }

    public Page heading(String text) {
        return element("h2", text);
    }

    public Page paragraph(String text) {
        return element("p", text);
    }

    public Page table(List<String> headings, List<List<String>> rows) {
        body.append("<div class=\"scroll\" tabindex=\"0\"><table><thead><tr>");
        headings.forEach(heading -> element("th", heading));
        body.append("</tr></thead><tbody>");
        for (List<String> row : rows) {
            body.append("<tr>");
            row.forEach(cell -> element("td", cell));
            body.append("</tr>");
        }
        body.append("</tbody></table></div>\n");
        return this;
    }

    /** Charts that share their controls and colours. */
    public Page charts(List<Chart> charts) {
        return data("charts", Chart.json(charts));
    }

    /** Text whose lines and spaces matter. */
    Page listing(String text) {
        body.append("<pre class=\"listing\" tabindex=\"0\">")
                .append(escape(text))
                .append("</pre>\n");
        return this;
    }

    /** JSON of a kind that report.js knows, and draws at this place. */
    Page data(String kind, String json) {
        body.append("<script type=\"application/json\" class=\"")
                .append(kind)
                .append("\">")
                .append(json.replace("<", "\\u003c"))
                .append("</script>\n");
        return this;
    }

    public String html() {
        return """
                <!doctype html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <title>%s</title>
                <style>%s</style>
                </head>
                <body><main>
                %s</main>
                <script>%s</script>
                </body>
                </html>
                """.formatted(escape(title), style(), body, script());
    }

    /** The chart library's styles and the page's own. */
    public static String style() {
        return library("uPlot.min.css") + Release.resource("page.css");
    }

    /** The chart library, and the code that draws a {@link Chart} with it. */
    public static String script() {
        return library("uPlot.iife.min.js")
                + SCRIPTS.stream().map(Release::resource).collect(Collectors.joining());
    }

    private static String library(String file) {
        return Release.resource("/META-INF/resources/webjars/uplot/" + Release.property("uplot") + "/dist/" + file)
                + "\n";
    }

    private Page element(String tag, String text) {
        body.append('<')
                .append(tag)
                .append('>')
                .append(escape(text))
                .append("</")
                .append(tag)
                .append(">\n");
        return this;
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
