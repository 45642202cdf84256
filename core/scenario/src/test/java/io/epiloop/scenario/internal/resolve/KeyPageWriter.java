package io.epiloop.scenario.internal.resolve;

import static java.util.stream.Collectors.joining;

import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Registry;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.document.ValueType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Writes the manual's tables of scenario keys from their declarations.
 *
 * <p>Each mapping gets one table, under a heading that is the path of the first key which has it. Other keys that have
 * the same mapping link there.
 */
final class KeyPageWriter {
    private static final String INTRODUCTION = """
            <!-- Generated from the declarations of the keys; see CONTRIBUTING.md. -->

            # Scenario keys

            This page lists every key of a [scenario](scenarios.md). A heading gives the place of its keys in the file, with any
            `type` in brackets. For example, "model (network): tests" is the mapping `tests` in a `model` of `type: network`.

            | Value | What to write |
            |---|---|
            | number | A number, or an [expression](expressions.md) over parameters. |
            | expression | An expression that may also read the model's state and the time `t`, unless the key says otherwise. |
            | *name*: … | A mapping whose names you choose, as in `compartments: {S: 990, I: 10}`. |

            A key whose default is "none" may be left out. A [variant](variants.md) may leave out any key. A mapping that several
            keys take, such as the distribution of a duration, is listed once, under the first of them.
            """;

    /** These sections come first, in the order in which they are usually written. */
    private static final List<String> FIRST = List.of(
            "version",
            "name",
            "parameters",
            "strata",
            "model",
            "observables",
            "fit",
            "signals",
            "policies",
            "outcomes",
            "variants",
            "sweep",
            "simulation");

    /** The types of a registry share one table, unless one has more keys than this. */
    private static final int MOST_KEYS_IN_A_SHARED_TABLE = 10;

    private static final int MOST_KEYS_IN_A_LINK = 3;

    private final Map<ValueType, String> headings = new HashMap<>();
    private final StringBuilder page = new StringBuilder(INTRODUCTION);

    private KeyPageWriter() {}

    static String text() {
        KeyPageWriter writer = new KeyPageWriter();
        writer.heading("The top level");
        writer.table(
                "",
                ScenarioKeys.ROOT.keys().stream()
                        .sorted(Comparator.comparingInt(
                                key -> FIRST.contains(key.name()) ? FIRST.indexOf(key.name()) : FIRST.size()))
                        .toList());
        return writer.page.toString();
    }

    private void heading(String path) {
        boolean isNested = path.contains(":") || path.contains("(");
        page.append(isNested ? "\n### " : "\n## ").append(path).append('\n');
    }

    /** Writes a table, and after it those of the mappings that it is the first to mention. */
    private void table(String path, List<Key> keys) {
        List<ValueType> mentioned = new ArrayList<>();
        page.append("\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n");
        keys.forEach(key -> row(path, key, mentioned));
        mentioned.forEach(this::mapping);
    }

    private void row(String path, Key key, List<ValueType> mentioned) {
        String fallback = switch (key.fallback().kind()) {
            case REQUIRED -> "required";
            case OPTIONAL -> "none";
            case VALUE -> code(key.fallback().text());
            case WORDS -> key.fallback().text();
        };
        String value = value(key.type(), path.isEmpty() ? key.name() : path + ": " + key.name(), mentioned);
        cells(code(key.name()), value, fallback, key.description());
    }

    private void cells(String... cells) {
        page.append("| ").append(String.join(" | ", cells)).append(" |\n");
    }

    private void mapping(ValueType type) {
        String path = headings.getOrDefault(type, "");
        heading(path);
        if (type instanceof Registry<?> registry) {
            types(path, registry);
        } else {
            table(path, ((Section) type).keys());
        }
    }

    private void types(String path, Registry<?> registry) {
        Key typeKey = registry.typeKey();
        boolean isShared =
                registry.types().stream().allMatch(type -> ownKeys(type).size() <= MOST_KEYS_IN_A_SHARED_TABLE);
        String fallback = typeKey.isRequired()
                ? ""
                : " The default is " + code(typeKey.fallback().text()) + ".";
        page.append("\n`type`: ").append(typeKey.description()).append(fallback);
        page.append("\n\n| `type` | Meaning | Keys |\n|---|---|---|\n");
        for (Registry.Type<?> type : registry.types()) {
            cells(
                    code(type.name()),
                    type.description(),
                    isShared ? names(ownKeys(type)) : link("keys", of(path, type)));
        }
        if (isShared) {
            sharedTable(path, registry);
            return;
        }
        for (Registry.Type<?> type : registry.types()) {
            heading(of(path, type));
            table(of(path, type), ownKeys(type));
        }
    }

    /** Two types may declare different keys of one name, such as an sd. Each of those rows then names its types. */
    private void sharedTable(String path, Registry<?> registry) {
        List<Key> keys = registry.types().stream()
                .flatMap(type -> ownKeys(type).stream())
                .distinct()
                .toList();
        List<Key> rows = new ArrayList<>();
        for (Key key : keys) {
            boolean isAmbiguous = keys.stream()
                            .filter(other -> other.name().equals(key.name()))
                            .count()
                    > 1;
            String owners = registry.types().stream()
                    .filter(type -> ownKeys(type).contains(key))
                    .map(type -> code(type.name()))
                    .collect(joining(", "));
            String prefix = isAmbiguous ? "For " + owners + ": " : "";
            rows.add(new Key(key.name(), key.type(), key.fallback(), prefix + key.description()));
        }
        table(path, rows);
    }

    private String value(ValueType type, String path, List<ValueType> mentioned) {
        if (type instanceof ValueType.Scalar scalar) {
            return scalar.kind() == ValueType.Kind.FLAG
                    ? "`true` or `false`"
                    : scalar.kind().name().toLowerCase(Locale.ROOT);
        }
        if (type instanceof ValueType.Choice choice) {
            return choice.words().stream().sorted().map(KeyPageWriter::code).collect(joining(", "));
        }
        if (type instanceof ValueType.ListOf list) {
            String item = value(list.item(), path, mentioned);
            if (list.item() instanceof ValueType.Either) {
                return "list, each item " + item;
            }
            return list.length() > 0 ? "list of " + list.length() + " " + plural(item) : "list of " + plural(item);
        }
        if (type instanceof ValueType.Named named) {
            return "*name*: " + value(named.value(), path, mentioned);
        }
        if (type instanceof ValueType.Either either) {
            return either.options().stream()
                    .map(option -> value(option, isFile(option) ? path + " from a file" : path, mentioned))
                    .collect(joining(", or "));
        }
        if (type instanceof ValueType.ScenarioPatch patch) {
            return "changes to "
                    + patch.sections().stream().map(KeyPageWriter::code).collect(joining(", "));
        }
        if (headings.putIfAbsent(type, path) == null) {
            mentioned.add(type);
        }
        return link(label(type), headings.getOrDefault(type, path));
    }

    private static String plural(String item) {
        return item.replaceFirst("^(number|expression|text|list)\\b", "$1s");
    }

    private static String label(ValueType type) {
        if (!(type instanceof Section section)) {
            return "`{type, …}`";
        }
        List<String> names = section.names().stream().limit(MOST_KEYS_IN_A_LINK).toList();
        return code(
                "{" + String.join(", ", names) + (names.size() < section.keys().size() ? ", …}" : "}"));
    }

    private static boolean isFile(ValueType type) {
        return type instanceof Section section && section.names().contains("path");
    }

    private static List<Key> ownKeys(Registry.Type<?> type) {
        return type.section().keys().stream().skip(1).toList();
    }

    private static String of(String path, Registry.Type<?> type) {
        return path + " (" + type.name() + ")";
    }

    private static String names(List<Key> keys) {
        return keys.stream().map(key -> code(key.name())).collect(joining(", "));
    }

    /** GitHub and MkDocs both make an anchor by dropping the punctuation and joining the words with hyphens. */
    private static String link(String text, String heading) {
        return "[" + text + "](#" + heading.replaceAll("[():]", "").replace(' ', '-') + ")";
    }

    private static String code(String text) {
        return "`" + text + "`";
    }
}
