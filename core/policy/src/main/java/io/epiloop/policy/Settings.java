package io.epiloop.policy;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** A policy's settings as they come in a request: a JSON object of numbers. */
final class Settings {
    private static final JsonFactory JSON = new JsonFactory();

    private final Map<String, Double> numbers = new HashMap<>();

    Settings(String json) {
        try (JsonParser parser = JSON.createParser(json)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isNumeric()) {
                    numbers.put(parser.currentName(), parser.getDoubleValue());
                }
            }
        } catch (IOException e) {
            throw new IllegalArgumentException("the settings are not JSON", e);
        }
    }

    double number(String key) {
        Double value = numbers.get(key);
        if (value == null) {
            throw new IllegalArgumentException("the settings lack the number '" + key + "'");
        }
        return value;
    }
}
