package io.epiloop.analysis.internal.fit;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.fit.Fit;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Writes {@code fit.json}, and reads its draws again for a run that reuses them. */
public final class FitFile {
    private static final int FORMAT = 1;
    private static final List<String> LEVELS = List.of("q025", "q25", "q50", "q75", "q975");
    private static final int DIGITS_OF_A_FLOAT = 7;
    private static final JsonFactory JSON = new JsonFactory();

    private FitFile() {}

    public static void write(Conclusion.Fit fit, Writer out) throws IOException {
        JsonGenerator json = JSON.createGenerator(out).useDefaultPrettyPrinter();
        json.writeStartObject();
        json.writeNumberField("format", FORMAT);
        if (fit.getLikelihoodPower() == 1) {
            json.writeNumberField("log_evidence", fit.getLogEvidence());
        } else {
            json.writeNullField("log_evidence");
        }
        json.writeNumberField("effective_draws", fit.getEffectiveDraws());
        json.writeFieldName("warnings");
        json.writeArray(fit.getWarningsList().toArray(String[]::new), 0, fit.getWarningsCount());
        json.writeNumberField("particles", fit.getParticles());
        json.writeNumberField("likelihood_power", fit.getLikelihoodPower());
        json.writeNumberField("last_day", fit.getLastDay());
        json.writeObjectFieldStart("backtest");
        for (Conclusion.Fit.Score score : fit.getScoresList()) {
            json.writeObjectFieldStart(score.getName());
            json.writeNumberField("values", score.getValues());
            json.writeNumberField("wis", score.getWis());
            json.writeNumberField("baseline_wis", score.getBaselineWis());
            json.writeNumberField("coverage_50", score.getCoverage50());
            json.writeNumberField("coverage_90", score.getCoverage90());
            json.writeEndObject();
        }
        json.writeEndObject();
        json.writeObjectFieldStart("predictions");
        for (Conclusion.Fit.Prediction stream : fit.getPredictionsList()) {
            write(stream, json);
        }
        json.writeEndObject();
        json.writeNumberField("mean_log_prior", fit.getMeanLogPrior());
        json.writeObjectFieldStart("draws");
        for (Conclusion.Fit.Parameter parameter : fit.getParametersList()) {
            write(parameter.getName(), parameter.getDrawsList(), json);
        }
        json.writeEndObject();
        write("log_likelihoods", fit.getLogLikelihoodsList(), json);
        // As text, because many readers of JSON round a number of 64 bits.
        json.writeFieldName("keys");
        json.writeArray(
                fit.getKeysList().stream().map(Long::toHexString).toArray(String[]::new), 0, fit.getKeysCount());
        json.writeEndObject();
        json.writeRaw('\n');
        json.flush();
    }

    private static void write(Conclusion.Fit.Prediction stream, JsonGenerator json) throws IOException {
        int days = stream.getDaysCount();
        json.writeObjectFieldStart(stream.getName());
        write("day", stream.getDaysList(), json);
        write("observed", stream.getDataList(), json);
        for (int level = 0; level < LEVELS.size(); level++) {
            List<Float> quantiles = stream.getQuantilesList().subList(level * days, (level + 1) * days);
            write(
                    LEVELS.get(level),
                    quantiles.stream()
                            .map(value -> Numbers.rounded(value, DIGITS_OF_A_FLOAT))
                            .toList(),
                    json);
        }
        json.writeEndObject();
    }

    /** A value that is not finite, such as a missing observation, is null. */
    private static void write(String name, List<Double> values, JsonGenerator json) throws IOException {
        json.writeArrayFieldStart(name);
        for (double value : values) {
            if (Double.isFinite(value)) {
                json.writeNumber(Numbers.text(value));
            } else {
                json.writeNull();
            }
        }
        json.writeEndArray();
    }

    /** Throws a {@link SimulationException} unless the file holds draws from the priors of this past. */
    public static Conclusion.Fit read(byte[] file, Variant past) {
        Conclusion.Fit.Builder fit = Conclusion.Fit.newBuilder();
        Map<String, List<Double>> draws = new LinkedHashMap<>();
        int format = 0;
        try (JsonParser json = JSON.createParser(file)) {
            for (json.nextToken(); json.nextFieldName() != null; json.skipChildren()) {
                json.nextToken();
                switch (json.currentName()) {
                    case "format" -> format = json.getIntValue();
                    case "log_evidence" -> fit.setLogEvidence(json.getValueAsDouble());
                    case "likelihood_power" -> fit.setLikelihoodPower(json.getDoubleValue());
                    case "effective_draws" -> fit.setEffectiveDraws(json.getDoubleValue());
                    case "particles" -> fit.setParticles(json.getIntValue());
                    case "mean_log_prior" -> fit.setMeanLogPrior(json.getDoubleValue());
                    case "log_likelihoods" -> fit.addAllLogLikelihoods(list(json, Double::valueOf));
                    case "keys" -> fit.addAllKeys(list(json, text -> Long.parseUnsignedLong(text, 16)));
                    case "draws" -> {
                        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                            json.nextToken();
                            draws.put(name, list(json, Double::valueOf));
                        }
                    }
                    default -> {}
                }
            }
        } catch (IOException | NumberFormatException e) {
            format = 0;
        }
        int count = fit.getKeysCount();
        if (format != FORMAT
                || count == 0
                || fit.getParticles() < 1
                || fit.getParticles() > Fit.MOST_PARTICLES
                || fit.getLogLikelihoodsCount() != count
                || draws.values().stream().anyMatch(values -> values.size() != count)) {
            throw new SimulationException(
                    "fit.reuse names a file that is not the fit.json of a finished run; name such a file, as it was written");
        }
        List<String> names = past.draws().stream().map(Draw::name).toList();
        if (!draws.keySet().equals(Set.copyOf(names))) {
            throw differs("it has the parameters " + String.join(", ", draws.keySet())
                    + ", and this scenario has priors for " + String.join(", ", names));
        }
        names.forEach(
                name -> fit.addParametersBuilder().setName(name).addAllDraws(draws.getOrDefault(name, List.of())));
        if (!(Math.abs(FitSummary.meanLogPrior(past, fit) - fit.getMeanLogPrior()) < 1e-9)) {
            throw differs("its priors were not those of this scenario");
        }
        return fit.build();
    }

    /** The failure of a run whose reused fit does not suit it. */
    public static SimulationException differs(String how) {
        return new SimulationException("the fit in fit.reuse cannot be used, because " + how
                + "; make such changes in 'variants', or remove 'reuse' to fit again");
    }

    private static <T> List<T> list(JsonParser json, Function<String, T> item) throws IOException {
        List<T> items = new ArrayList<>();
        for (JsonToken token = json.nextToken(); token != null && token.isScalarValue(); token = json.nextToken()) {
            items.add(item.apply(json.getText()));
        }
        return items;
    }
}
