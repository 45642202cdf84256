package io.epiloop.analysis;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;

/** The files of a run's output folder. */
public enum OutputFile {
    OUTCOMES("outcomes.csv", "text/csv"),
    SERIES("series.csv", "text/csv"),
    RUN("run.json", "application/json"),
    REPORT("report.html", "text/html");

    private final String fileName;
    private final String mediaType;

    OutputFile(String fileName, String mediaType) {
        this.fileName = fileName;
        this.mediaType = mediaType;
    }

    public String fileName() {
        return fileName;
    }

    public String mediaType() {
        return mediaType + "; charset=utf-8";
    }

    /** Leaves the stream open. */
    public void write(Results results, OutputStream stream) throws IOException {
        Writer out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), 1 << 16);
        switch (this) {
            case OUTCOMES -> CsvFiles.outcomes(results, out);
            case SERIES -> CsvFiles.series(results, out);
            case RUN -> run(results, out);
            case REPORT -> out.write(Report.of(results));
        }
        out.flush();
    }

    private static void run(Results results, Writer out) throws IOException {
        JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter();
        json.writeStartObject();
        json.writeStringField("version", Release.version());
        json.writeNumberField("seed", results.scenario().seed());
        json.writeNumberField("events", results.events());
        json.writeNumberField("simulation_seconds", results.simulationSeconds());
        json.writeFieldName("scenario");
        json.writeRawValue(results.scenario().json());
        json.writeEndObject();
        json.writeRaw('\n');
        json.flush();
    }
}
