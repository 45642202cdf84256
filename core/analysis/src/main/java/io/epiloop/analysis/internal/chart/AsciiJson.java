package io.epiloop.analysis.internal.chart;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.epiloop.scenario.Numbers;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;

/** Writes the JSON that the chart scripts read: in ASCII, and with the same digits on every JDK. */
public final class AsciiJson {
    /** Writes one value. */
    public interface Content {
        void writeTo(JsonGenerator json) throws IOException;
    }

    private static final int DIGITS = 6;
    private static final JsonFactory FACTORY =
            JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

    private AsciiJson() {}

    public static String of(Content content) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = FACTORY.createGenerator(text)) {
            content.writeTo(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /** A whole number in full, any other to six digits, and null if it is not finite. */
    public static void writeRounded(JsonGenerator json, double value) throws IOException {
        json.writeRawValue(
                !Double.isFinite(value)
                        ? "null"
                        : Numbers.text(value == Math.rint(value) ? value : Numbers.rounded(value, DIGITS)));
    }

    public static void writeTexts(JsonGenerator json, List<String> texts) throws IOException {
        json.writeArray(texts.toArray(String[]::new), 0, texts.size());
    }

    public static void writeTexts(JsonGenerator json, String field, List<String> texts) throws IOException {
        json.writeFieldName(field);
        writeTexts(json, texts);
    }
}
