package io.epiloop.analysis;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epiloop.analysis.internal.chart.AsciiJson;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The data of one chart in a report or on the web page. charts.js draws it from {@link #json}.
 *
 * @param startDate if x counts days from a date, that date; the axis then shows dates in place of its label
 */
public record Chart(
        String title,
        String xLabel,
        String yLabel,
        Kind kind,
        List<Curve> curves,
        @Nullable LocalDate startDate) {
    public enum Kind {
        CURVES,
        /** Each curve is also shown as a shaded timeline. */
        TIMELINE,
        /** Labelled points over a logarithmic x axis. */
        MAP,
        /** Labelled points with error bars, whose left, right, lower and upper ends are the bands. A curve without bands is a line. */
        SCATTER
    }

    public Chart(String title, String xLabel, String yLabel, Kind kind, List<Curve> curves) {
        this(title, xLabel, yLabel, kind, curves, null);
    }

    public Chart(String title, String xLabel, String yLabel, List<Curve> curves) {
        this(title, xLabel, yLabel, Kind.CURVES, curves);
    }

    private static final int MOST_POINTS = 1200;

    /** The bands are pairs of lower and upper edges, outermost first. Curves with one name share a colour. The x values rise. */
    public record Curve(String name, double[] x, double[] y, List<double[]> bands, List<String> labels, Role role) {
        /** Only a main curve or data have a line in the legend. */
        public enum Role {
            MAIN,
            TRUTH,
            REPLICATE,

            /** Dots without a line. */
            DATA
        }

        /** The median with the 50% and 95% bands. */
        public static Curve fan(String name, double[] days, Bands of) {
            return new Curve(
                    name,
                    days,
                    of.get("q50"),
                    Stream.of("q025", "q975", "q25", "q75").map(of::get).toList(),
                    List.of(),
                    Role.MAIN);
        }

        public static Curve line(String name, double[] x, double[] y) {
            return new Curve(name, x, y, List.of(), List.of(), Role.MAIN);
        }
    }

    /** A JSON array, in ASCII. */
    public static String json(List<Chart> charts) {
        return AsciiJson.of(json -> {
            json.writeStartArray();
            for (Chart chart : charts) {
                chart.writeTo(json);
            }
            json.writeEndArray();
        });
    }

    private void writeTo(JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("title", title);
        json.writeStringField("x_label", xLabel);
        json.writeStringField("y_label", yLabel);
        json.writeStringField("kind", kind.name().toLowerCase(Locale.ROOT));
        if (startDate != null) {
            json.writeStringField("start_date", startDate.toString());
        }
        json.writeArrayFieldStart("curves");
        for (Curve curve : curves) {
            json.writeStartObject();
            json.writeStringField("name", curve.name());
            json.writeStringField("role", curve.role().name().toLowerCase(Locale.ROOT));
            json.writeFieldName("x");
            write(curve.x(), json);
            json.writeFieldName("y");
            write(curve.y(), json);
            json.writeFieldName("labels");
            json.writeArray(
                    curve.labels().toArray(String[]::new), 0, curve.labels().size());
            json.writeArrayFieldStart("bands");
            for (double[] edge : curve.bands()) {
                write(edge, json);
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private void write(double[] values, JsonGenerator json) throws IOException {
        int stride = kind == Kind.SCATTER ? 1 : (values.length - 1) / MOST_POINTS + 1;
        json.writeStartArray();
        for (int i = 0; i < values.length; i++) {
            if (i % stride == 0 || i == values.length - 1) {
                AsciiJson.writeRounded(json, values[i]);
            }
        }
        json.writeEndArray();
    }
}
