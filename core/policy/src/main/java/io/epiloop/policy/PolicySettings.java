package io.epiloop.policy;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Postfix;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.reader.policy.PolicyForm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A policy's settings as they come in a request: a JSON object of numbers, texts and lists of them. A single value can
 * also be read as a list of one.
 */
final class PolicySettings {
    private static final JsonFactory JSON = new JsonFactory();

    private final Map<String, List<String>> values = new HashMap<>();

    PolicySettings(String json) {
        try (JsonParser parser = JSON.createParser(json)) {
            List<String> current = new ArrayList<>();
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token == JsonToken.FIELD_NAME) {
                    current = new ArrayList<>();
                    values.put(parser.currentName(), current);
                } else if (token.isScalarValue()) {
                    current.add(parser.getText());
                }
            }
        } catch (IOException e) {
            throw new IllegalArgumentException("the settings are not JSON", e);
        }
    }

    double number(Key key) {
        return number(key.name());
    }

    /** For a setting that is sent only if the scenario gives it. */
    double number(Key key, double otherwise) {
        return values.containsKey(key.name()) ? number(key) : otherwise;
    }

    /** For a setting that the policy's reader works out, and that is no key of the scenario. */
    double number(String key) {
        return numbers(key)[0];
    }

    /** A time that the scenario gives in days, as a number of decisions. */
    int steps(Key key) {
        return (int) number(key.name() + PolicyForm.IN_STEPS);
    }

    double[] numbers(Key key) {
        return numbers(key.name());
    }

    double[] numbers(String key) {
        return texts(key).stream().mapToDouble(Double::parseDouble).toArray();
    }

    String text(String key) {
        return texts(key).get(0);
    }

    List<Expr> expressions(Key key) {
        return texts(key.name()).stream().map(Postfix::read).toList();
    }

    private List<String> texts(String key) {
        List<String> texts = values.get(key);
        if (texts == null) {
            throw new IllegalArgumentException("the settings lack '" + key + "'");
        }
        return texts;
    }
}
