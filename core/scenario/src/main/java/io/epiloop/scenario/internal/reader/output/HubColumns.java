package io.epiloop.scenario.internal.reader.output;

import io.epiloop.scenario.internal.HubLayout;
import io.epiloop.scenario.internal.HubLayout.Column;
import io.epiloop.scenario.internal.HubLayout.Content;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads {@code outputs.hub.columns}: a list of names, or a mapping from each name to what the column holds. */
final class HubColumns {
    /** Text that needs no quotes in CSV, and is no formula in a spreadsheet. */
    private static final Pattern LABEL = Pattern.compile("[\\p{L}\\p{N}<>][\\p{L}\\p{N}_ .()/+<>=%:'-]{0,99}");

    static final Map<String, Content> CONTENTS =
            Arrays.stream(Content.values()).collect(Collectors.toMap(Content::key, content -> content));

    private HubColumns() {}

    static List<Column> read(Field field) {
        if (!field.isPresent()) {
            return HubLayout.STANDARD_COLUMNS;
        }
        List<Column> columns = new ArrayList<>();
        if (field.node() instanceof Node.Mapping) {
            for (Field entry : field.entries()) {
                columns.add(new Column(
                        entry.name(), entry.choice("content", CONTENTS).orElse(Content.VALUE)));
            }
        } else {
            field.items().stream()
                    .flatMap(item -> item.text().stream())
                    .forEach(name -> columns.add(new Column(name, Content.usualFor(name))));
        }
        Set<String> taken = new HashSet<>(Set.of("output_type", "output_type_id", "value"));
        for (Column column : columns) {
            if (!taken.add(label(field, column.name()))) {
                field.problem("the file already has a column '" + column.name()
                        + "'; list each task column once, and no other");
            }
        }
        return columns;
    }

    static boolean has(List<Column> columns, Content content) {
        return columns.stream().anyMatch(column -> column.content() == content);
    }

    static String label(Field field, String text) {
        if (!LABEL.matcher(text).matches()) {
            field.problem(
                    "must start with a letter or digit, and go on with those, spaces and _ . ( ) / + < > = % : ' -");
        }
        return text;
    }
}
