package io.epiloop.scenario.internal.reader.compartment;

import io.epiloop.expression.Expr;
import io.epiloop.expression.ExpressionParser;
import io.epiloop.scenario.CompartmentModel.Compartment;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A transition as written, {@code from -> to @ rate}, before stages are written out. */
record WrittenTransition(Field field, Map<Compartment, Integer> sources, Map<Compartment, Integer> targets, Expr rate) {
    private static final Pattern TERM = Pattern.compile("(\\d{1,9})?\\s*\\*?\\s*(\\D.*)");

    static Optional<WrittenTransition> read(Field field, Map<String, Compartment> compartments, Namespace names) {
        return field.text().flatMap(text -> {
            int arrow = text.indexOf("->");
            int at = text.indexOf('@');
            if (arrow < 0 || at < arrow) {
                field.problem("write a transition as 'from -> to @ rate'; this one lacks "
                        + (arrow < 0 ? "the '->'" : "the '@' after it"));
                return Optional.empty();
            }
            if (text.substring(0, at).replace("->", "").isBlank()) {
                field.problem("a transition needs a compartment on at least one side");
            }
            return Optional.of(new WrittenTransition(
                    field,
                    side(text.substring(0, arrow), field, compartments),
                    side(text.substring(arrow + 2, at), field, compartments),
                    names.binder().bind(text.substring(at + 1), field, names.everything())));
        });
    }

    private static Map<Compartment, Integer> side(String text, Field field, Map<String, Compartment> compartments) {
        Compartment only = compartments.get(text.strip());
        if (only != null && ExpressionParser.isName(only.name())) {
            return Map.of(only, 1);
        }
        Map<Compartment, Integer> terms = new LinkedHashMap<>();
        for (String part : text.isBlank() ? new String[0] : text.split("\\+", -1)) {
            Matcher term = TERM.matcher(part.strip());
            boolean valid = term.matches() && ExpressionParser.isName(term.group(2));
            int count = valid && term.group(1) != null ? Integer.parseInt(term.group(1)) : 1;
            if (!valid || count == 0) {
                field.problem("'" + part.strip()
                        + "' is not a compartment with an optional whole count, such as 'S' or '2 P'");
            } else if (compartments.containsKey(term.group(2))) {
                terms.merge(compartments.get(term.group(2)), count, (a, b) ->
                        (int) Math.min(Integer.MAX_VALUE, (long) a + b));
            } else {
                field.unknown("compartment", term.group(2), compartments::keySet);
            }
        }
        return terms;
    }

    String name() {
        return field.name();
    }

    /** How many leave the compartment when this fires; not positive if none do. */
    int takes(Compartment compartment) {
        return sources.getOrDefault(compartment, 0) - targets.getOrDefault(compartment, 0);
    }
}
