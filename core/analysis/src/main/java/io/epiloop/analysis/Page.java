package io.epiloop.analysis;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;

/** Builds an HTML page of text, tables and charts that needs no network. Whatever it is given stays text. */
public final class Page {
    private static final JsonFactory JSON =
            JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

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

    /** A paragraph that starts with a link to a path on the same server. */
    public Page link(String path, String label, String rest) {
        body.append("<p><a href=\"")
                .append(escape(path).replace("\"", "&quot;"))
                .append("\">")
                .append(escape(label))
                .append("</a>")
                .append(escape(rest))
                .append("</p>\n");
        return this;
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
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(text)) {
            json.writeStartArray();
            for (Chart chart : charts) {
                chart.writeTo(json);
            }
            json.writeEndArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        body.append("<script type=\"application/json\" class=\"charts\">")
                .append(text.toString().replace("<", "\\u003c"))
                .append("</script>\n");
        return this;
    }

    public String html() {
        String library = "/META-INF/resources/webjars/uplot/" + Release.property("uplot") + "/dist/";
        return """
                <!doctype html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <title>%s</title>
                <style>%s
                %s</style>
                </head>
                <body><main>
                %s</main>
                <script>%s</script>
                <script>%s</script>
                </body>
                </html>
                """.formatted(
                        escape(title),
                        Release.resource(library + "uPlot.min.css"),
                        Release.resource("page.css"),
                        body,
                        Release.resource(library + "uPlot.iife.min.js"),
                        Release.resource("charts.js"));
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
