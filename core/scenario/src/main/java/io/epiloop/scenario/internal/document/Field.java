package io.epiloop.scenario.internal.document;

import io.epiloop.scenario.Problem;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A place in a document, present or not. Asking for the wrong shape records a problem and returns an empty value, so
 * that reading goes on and the user gets all problems at once. A field that is left out reads as its key's default.
 */
public final class Field {
    private static final Map<String, Boolean> FLAGS = Map.of("true", true, "false", false);

    private static final int RECENT = 50;
    private static final int HINTED = 3;

    /** The way to a field: an entry under a key, or else an item at a position. Few are ever written out. */
    private record Path(@Nullable Path parent, @Nullable String key, int position) {
        String text() {
            String above = parent == null ? "" : parent.text();
            return key == null ? above + "[" + position + "]" : above.isEmpty() ? key : above + "." + key;
        }
    }

    private final Node node;
    private final String name;
    private final Path path;
    private final Default fallback;
    private final List<Problem> problems;

    private Field(Node node, String name, Path path, Default fallback, List<Problem> problems) {
        this.node = node;
        this.name = name;
        this.path = path;
        this.fallback = fallback;
        this.problems = problems;
    }

    public static Field root(Node node, List<Problem> problems) {
        return new Field(node, "", new Path(null, "", 0), Default.OPTIONAL, problems);
    }

    public Node node() {
        return node;
    }

    /** The key under which this field stands. */
    public String name() {
        return name;
    }

    public String path() {
        return path.text();
    }

    public boolean isPresent() {
        return !(node instanceof Node.Empty);
    }

    public void problem(String cause) {
        problems.add(new Problem(node.line(), path(), cause));
    }

    /**
     * Records that a name is unknown. Only the first few strata of an entry get a hint, because the search for one takes
     * long among the names of a large model.
     */
    public void unknown(String what, String given, Supplier<? extends Collection<String>> known) {
        String start = "unknown " + what + " '" + given.split("\\.", -1)[0];
        boolean isRepeat = problems.subList(Math.max(0, problems.size() - RECENT), problems.size()).stream()
                        .filter(earlier ->
                                earlier.line() == node.line() && earlier.cause().startsWith(start))
                        .count()
                >= HINTED;
        problem(SpellingHints.unknown(what, given, isRepeat ? List.of() : known.get()));
    }

    public Field get(Key key) {
        return child(key.name(), key.fallback());
    }

    /** The entry under a name that the user chose, such as that of a compartment. */
    public Field entry(String chosenName) {
        return child(chosenName, Default.OPTIONAL);
    }

    private Field child(String key, Default ifAbsent) {
        Node value = node instanceof Node.Mapping mapping ? mapping.entries().get(key) : null;
        return new Field(
                value == null ? new Node.Empty(node.line()) : value, key, new Path(path, key, 0), ifAbsent, problems);
    }

    /** Checks that this is a mapping with no other keys than those of the section. */
    public Field allow(Section section) {
        return allowNames(section.names());
    }

    /** Checks that this is a mapping with no other names than these, such as the labels of a dimension. */
    public Field allowNames(Collection<String> known) {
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
            Field entry = entry(key);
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
        return IntStream.range(0, sequence.items().size()).mapToObj(this::item).toList();
    }

    /** One of the {@link #items} of a list. */
    public Field item(int position) {
        Node value = ((Node.Sequence) node).items().get(position);
        return new Field(value, name, new Path(path, null, position), Default.OPTIONAL, problems);
    }

    /** The key's default if the field is left out and that default is a number, and otherwise NaN. */
    public double defaultNumber() {
        return isPresent() ? Double.NaN : fallback.number();
    }

    /** The text of the value, or of its default. It is a problem if there is neither. */
    public Optional<String> text() {
        if (node instanceof Node.Scalar scalar) {
            return Optional.of(scalar.text().strip());
        }
        if (!isPresent() && fallback.kind() == Default.Kind.VALUE) {
            return Optional.of(fallback.text());
        }
        problem(isPresent() ? "expected a single value here" : "a value is required here");
        return Optional.empty();
    }

    /** Null if it is left out. */
    public @Nullable String optionalText() {
        return isPresent() ? text().orElse(null) : null;
    }

    /**
     * What the value stands for in the map. It is a problem if the map lacks it; the message calls the value {@code
     * what}.
     */
    public <T> Optional<T> choice(String what, Map<String, T> choices) {
        return text().flatMap(text -> {
            if (!choices.containsKey(text)) {
                problem(SpellingHints.unknown(what, text, new TreeSet<>(choices.keySet())));
            }
            return Optional.ofNullable(choices.get(text));
        });
    }

    /** The same value and path under another name, such as {@code cases_true} for the signal {@code cases}. */
    public Field renamed(String newName) {
        return new Field(node, newName, path, fallback, problems);
    }

    /** The same place with another value. */
    public Field holding(Node value) {
        return new Field(value, name, path, fallback, problems);
    }

    /** This field, with its problems going where those of the other go. */
    public Field reportingLike(Field other) {
        return new Field(node, name, path, fallback, other.problems);
    }

    /** False if the value is neither true nor false, which is a problem, or if it is left out and has no default. */
    public boolean flag() {
        return isPresent() ? choice("value", FLAGS).orElse(false) : Boolean.parseBoolean(fallback.text());
    }

    /** Whether exactly one of two keys stands here; if not, that is a problem. */
    public boolean hasOneOf(Key one, Key other) {
        boolean valid = get(one).isPresent() != get(other).isPresent();
        if (!valid) {
            problem("give either '" + one.name() + "' or '" + other.name() + "'");
        }
        return valid;
    }

    private void expected(String shape) {
        if (isPresent()) {
            problem("expected " + shape);
        }
    }
}
