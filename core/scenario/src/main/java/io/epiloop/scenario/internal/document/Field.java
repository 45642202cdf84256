package io.epiloop.scenario.internal.document;

import io.epiloop.scenario.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A place in a document, present or not. Asking for the wrong shape records a problem and gives an empty answer, so
 * that a reader carries on and the user hears of everything at once.
 */
public final class Field {
    private final Node node;
    private final String name;
    private final String path;
    private final List<Problem> problems;

    private Field(Node node, String name, String path, List<Problem> problems) {
        this.node = node;
        this.name = name;
        this.path = path;
        this.problems = problems;
    }

    public static Field root(Node node, List<Problem> problems) {
        return new Field(node, "", "", problems);
    }

    public Node node() {
        return node;
    }

    /** The key under which this field stands. */
    public String name() {
        return name;
    }

    public String path() {
        return path;
    }

    public boolean isPresent() {
        return !(node instanceof Node.Empty);
    }

    public void problem(String cause) {
        problems.add(new Problem(node.line(), path, cause));
    }

    public Field get(String key) {
        Node value = node instanceof Node.Mapping mapping ? mapping.entries().get(key) : null;
        return new Field(
                value == null ? new Node.Empty(node.line()) : value,
                key,
                path.isEmpty() ? key : path + "." + key,
                problems);
    }

    /** Checks that this is a mapping with no other keys than these. */
    public Field allow(String... keys) {
        List<String> known = List.of(keys);
        for (Field entry : entries()) {
            if (!known.contains(entry.name)) {
                entry.problem(SpellingHints.unknown("key", entry.name, known));
            }
        }
        return this;
    }

    public List<Field> entries() {
        if (!(node instanceof Node.Mapping mapping)) {
            expected("keys with values, such as {name: value}");
            return List.of();
        }
        List<Field> entries = new ArrayList<>();
        for (String key : mapping.entries().keySet()) {
            Field entry = get(key);
            if (!entry.isPresent() && (key.matches("\\d.*") || key.contains(")"))) {
                entry.problem("a comma cut this off the value before it; inside {...}, write numbers with a decimal"
                        + " point and put quotes round an expression with commas");
            } else {
                entries.add(entry);
            }
        }
        return entries;
    }

    public List<Field> items() {
        if (!(node instanceof Node.Sequence sequence)) {
            expected("a list, such as [a, b] or lines that start with '- '");
            return List.of();
        }
        return IntStream.range(0, sequence.items().size())
                .mapToObj(i -> new Field(sequence.items().get(i), name, path + "[" + i + "]", problems))
                .toList();
    }

    /** The text of a value that is required. */
    public Optional<String> text() {
        if (node instanceof Node.Scalar scalar) {
            return Optional.of(scalar.text().strip());
        }
        problem(isPresent() ? "expected a single value here" : "a value is required here");
        return Optional.empty();
    }

    /** Null if it is left out. */
    public @Nullable String optionalText() {
        return isPresent() ? text().orElse(null) : null;
    }

    /** A required value that must be one of the keys of the map. */
    public <T> Optional<T> choice(String what, Map<String, T> choices) {
        return text().flatMap(text -> {
            if (!choices.containsKey(text)) {
                problem(SpellingHints.unknown(what, text, new TreeSet<>(choices.keySet())));
            }
            return Optional.ofNullable(choices.get(text));
        });
    }

    /** The same place, for a name that is derived from its key. */
    public Field renamed(String newName) {
        return new Field(node, newName, path, problems);
    }

    /** False unless it is given as true. */
    public boolean flag() {
        return isPresent()
                && choice("value", Map.of("true", true, "false", false)).orElse(false);
    }

    /** Whether exactly one of two keys stands here; if not, that is a problem. */
    public boolean hasOneOf(String one, String other) {
        boolean valid = get(one).isPresent() != get(other).isPresent();
        if (!valid) {
            problem("give either '" + one + "' or '" + other + "'");
        }
        return valid;
    }

    private void expected(String shape) {
        if (isPresent()) {
            problem("expected " + shape);
        }
    }
}
