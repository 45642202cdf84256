package io.epiloop.analysis;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.epiloop.analysis.internal.export.HubSheet;
import io.epiloop.analysis.internal.export.ParquetFile;
import io.epiloop.analysis.internal.export.ResultSheets;
import io.epiloop.analysis.internal.fit.FitFile;
import io.epiloop.analysis.internal.report.Finding;
import io.epiloop.analysis.internal.report.RunWarnings;
import io.epiloop.protocol.Conclusion;
import io.epiloop.protocol.ControllerBinding;
import io.epiloop.scenario.Outputs;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.internal.resolve.FittedPast;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The files of a run's output folder. */
public enum OutputFile {
    OUTCOMES("outcomes.csv", "text/csv"),
    SERIES("series.csv", "text/csv"),
    RUN("run.json", "application/json"),
    REPORT("report.html", "text/html"),
    TRAJECTORIES("trajectories.csv", "text/csv"),
    HUB("hub.csv", "text/csv"),
    OUTCOMES_PARQUET("outcomes.parquet", null),
    SERIES_PARQUET("series.parquet", null),
    TRAJECTORIES_PARQUET("trajectories.parquet", null),
    HUB_PARQUET("hub.parquet", null),
    POSTERIOR("posterior.csv", "text/csv"),
    POSTERIOR_PARQUET("posterior.parquet", null),
    FIT("fit.json", "application/json");

    private final String fileName;

    /** The media type of a text file; null for Parquet. */
    private final @Nullable String textType;

    OutputFile(String fileName, @Nullable String textType) {
        this.fileName = fileName;
        this.textType = textType;
    }

    /** The files that a run of the scenario writes. */
    public static List<OutputFile> of(Scenario scenario) {
        return Arrays.stream(values())
                .filter(file -> file.canBeMade(scenario)
                        && (file.textType != null
                                || scenario.variants().get(0).outputs().parquet()))
                .toList();
    }

    public static Optional<OutputFile> named(String name) {
        return Arrays.stream(values())
                .filter(file -> file.fileName.equals(name))
                .findFirst();
    }

    /** Whether a run of the scenario keeps the data for this file. */
    public boolean canBeMade(Scenario scenario) {
        Outputs asked = scenario.variants().get(0).outputs();
        return switch (this) {
            case TRAJECTORIES, TRAJECTORIES_PARQUET -> asked.trajectories() > 0;
            case HUB, HUB_PARQUET -> asked.hub() != null;
            case POSTERIOR, POSTERIOR_PARQUET ->
                scenario.hasFit() && !FittedPast.toFit(scenario).draws().isEmpty();
            case FIT -> scenario.hasFit();
            default -> true;
        };
    }

    public String fileName() {
        return fileName;
    }

    public String mediaType() {
        return textType == null ? "application/vnd.apache.parquet" : textType + "; charset=utf-8";
    }

    /** Leaves the stream open. */
    public void write(Results results, OutputStream stream) throws IOException {
        Writer out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), 1 << 16);
        switch (this) {
            case OUTCOMES -> ResultSheets.outcomes(results).writeCsv(out);
            case SERIES -> ResultSheets.series(results).writeCsv(out);
            case RUN -> writeRunJson(results, out);
            case REPORT -> out.write(Report.of(results));
            case TRAJECTORIES -> ResultSheets.trajectories(results).writeCsv(out);
            case HUB -> HubSheet.of(results).writeCsv(out);
            case OUTCOMES_PARQUET -> ParquetFile.write(ResultSheets.outcomes(results), stream);
            case SERIES_PARQUET -> ParquetFile.write(ResultSheets.series(results), stream);
            case TRAJECTORIES_PARQUET -> ParquetFile.write(ResultSheets.trajectories(results), stream);
            case HUB_PARQUET -> ParquetFile.write(HubSheet.of(results), stream);
            case POSTERIOR -> ResultSheets.posterior(results).writeCsv(out);
            case POSTERIOR_PARQUET -> ParquetFile.write(ResultSheets.posterior(results), stream);
            case FIT -> FitFile.write(results.conclusion().getFit(), out);
        }
        out.flush();
    }

    private static void writeParameters(String key, Conclusion conclusion, JsonGenerator json) throws IOException {
        json.writeObjectFieldStart(key);
        for (Conclusion.Parameter parameter : conclusion.getParametersList()) {
            json.writeNumberField(parameter.getName(), parameter.getValue());
        }
        json.writeEndObject();
    }

    private static void writeRunJson(Results results, Writer out) throws IOException {
        JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter();
        json.writeStartObject();
        json.writeStringField("version", Release.version());
        json.writeNumberField("seed", results.scenario().seed());
        json.writeNumberField("events", results.events());
        json.writeNumberField("simulation_seconds", results.simulationSeconds());
        Conclusion conclusion = results.conclusion();
        if (conclusion.getParametersCount() > 0) {
            writeParameters("found", conclusion, json);
        }
        if (conclusion.getFrontierCount() > 0) {
            json.writeObjectFieldStart("frontier");
            for (Finding point : Finding.of(results.scenario(), conclusion)) {
                writeParameters(
                        results.scenario()
                                .variants()
                                .get(point.search().variant())
                                .name(),
                        point.conclusion(),
                        json);
            }
            json.writeEndObject();
        }
        if (results.scenario().question().search() instanceof Question.Solve && !Double.isNaN(conclusion.getLow())) {
            json.writeFieldName("interval");
            json.writeArray(new double[] {conclusion.getLow(), conclusion.getHigh()}, 0, 2);
        }
        writeControllers(results.controllers(), json);
        List<String> warnings = RunWarnings.of(results);
        if (!warnings.isEmpty()) {
            json.writeFieldName("warnings");
            json.writeArray(warnings.toArray(String[]::new), 0, warnings.size());
        }
        json.writeFieldName("scenario");
        json.writeRawValue(results.scenario().json());
        json.writeEndObject();
        json.writeRaw('\n');
        json.flush();
    }

    private static void writeControllers(List<ControllerBinding> controllers, JsonGenerator json) throws IOException {
        if (controllers.isEmpty()) {
            return;
        }
        json.writeObjectFieldStart("controllers");
        for (ControllerBinding controller : controllers) {
            json.writeObjectFieldStart(controller.getName());
            json.writeStringField("fingerprint", controller.getFingerprint());
            json.writeStringField("owner", controller.getOwner());
            json.writeEndObject();
        }
        json.writeEndObject();
    }
}
