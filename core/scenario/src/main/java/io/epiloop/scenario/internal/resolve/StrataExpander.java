package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.scenario.internal.reader.compartment.CompartmentReader;
import io.epiloop.scenario.internal.reader.output.OutputReader;
import io.epiloop.scenario.internal.reader.policy.PolicyReader;
import io.epiloop.scenario.internal.strata.Strata;
import io.epiloop.scenario.internal.strata.StrataText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a document with strata out as one without. An entry whose key has indices is repeated for each choice of labels, and
 * so is a transition, an event, a policy or a chosen series that uses any. Values keep their lines, so that problems point at what was written.
 */
final class StrataExpander {
    /** The values of these keys are plain text, in which a dot marks no index. */
    private static final Set<String> VERBATIM =
            Set.of(FileKeys.PATH.name(), FileKeys.COLUMN.name(), ScenarioKeys.NAME.name());

    /** The paths of the lists in which an item is repeated for each stratum that it uses. */
    private static final Set<String> REPEATED_LISTS = Set.of(
            PolicyReader.POLICIES.name(),
            path(ScenarioKeys.MODEL, CompartmentReader.EVENTS),
            path(OutputReader.OUTPUTS, OutputReader.SERIES));

    private static final String TRANSITIONS_PATH = path(ScenarioKeys.MODEL, CompartmentReader.TRANSITIONS);

    private final Strata strata;
    private final StrataText text;
    private int entries;

    private StrataExpander(Strata strata) {
        this.strata = strata;
        this.text = new StrataText(strata);
    }

    static Node.Mapping expand(Node.Mapping document, List<Problem> problems) {
        int before = problems.size();
        Field root = Field.root(document, problems);
        Strata strata = new Strata(root.get(Strata.STRATA));
        if (problems.size() > before) {
            throw new InvalidScenarioException(problems);
        }
        if (strata.isEmpty()) {
            return document;
        }
        StrataExpander expander = new StrataExpander(strata);
        Node.Mapping expanded =
                (Node.Mapping) expander.node(Field.root(document.without(Strata.STRATA), problems), Map.of(), null);
        Map<String, Node> totals = new LinkedHashMap<>();
        root.get(ScenarioKeys.MODEL)
                .get(CompartmentReader.COMPARTMENTS)
                .entries()
                .forEach(entry -> expander.addTotals(entry, totals));
        Field.root(expanded, problems)
                .get(ScenarioKeys.OBSERVABLES)
                .entries()
                .forEach(own -> totals.put(own.name(), own.node()));
        Map<String, Node> sections = new LinkedHashMap<>(expanded.entries());
        sections.put(ScenarioKeys.OBSERVABLES.name(), new Node.Mapping(totals, 0));
        return new Node.Mapping(sections, document.line());
    }

    /** The parameters that can be set: those written, and each stratum of one that has indices. */
    static List<String> parameters(Field root) {
        Field quiet = Field.root(root.node(), new ArrayList<>());
        Strata strata = new Strata(quiet.get(Strata.STRATA));
        return quiet.get(ScenarioKeys.PARAMETERS).entries().stream()
                .flatMap(entry -> Stream.concat(
                        Stream.of(entry.name()),
                        strata
                                .choices(
                                        strata.indices(entry.name()),
                                        entry.node().line())
                                .stream()
                                .map(choice -> Arrays.stream(entry.name().split("\\.", -1))
                                        .map(part -> choice.getOrDefault(part, part))
                                        .collect(Collectors.joining(".")))))
                .distinct()
                .toList();
    }

    /**
     * Expands a value for one choice of labels. An index that has no label in that choice is added to {@code unbound},
     * or is a problem if that is null.
     */
    private Node node(Field field, Map<String, String> choice, @Nullable Set<String> unbound) {
        Limit.VALUES.enforce(field.node().line(), ++entries / 4.0);
        if (field.node() instanceof Node.Scalar scalar && !VERBATIM.contains(field.name())) {
            Set<String> left = unbound == null ? new LinkedHashSet<>() : unbound;
            String filled = text.fill(scalar.text(), choice, left);
            if (unbound == null && !left.isEmpty()) {
                String index = left.iterator().next();
                field.problem("the index '" + index + "' has no value here; add '." + index
                        + "' to the key, or write total(" + index + ", ...)");
                return new Node.Scalar("1", scalar.line());
            }
            return new Node.Scalar(filled, scalar.line());
        }
        if (field.node() instanceof Node.Sequence) {
            boolean repeats = REPEATED_LISTS.contains(field.path());
            return new Node.Sequence(
                    field.items().stream()
                            .flatMap(item -> repeats
                                    ? strata.choices(used(item), item.node().line()).stream()
                                            .map(each -> node(item, each, null))
                                    : Stream.of(node(item, choice, unbound)))
                            .toList(),
                    field.node().line());
        }
        return field.node() instanceof Node.Mapping ? mapping(field, choice, unbound) : field.node();
    }

    /** An entry for one stratum, such as {@code beta.old}, overrides the value that {@code beta.age} gives it. */
    private Node mapping(Field field, Map<String, String> choice, @Nullable Set<String> unbound) {
        Map<String, Node> expanded = new LinkedHashMap<>();
        boolean isTransitions = field.path().equals(TRANSITIONS_PATH);
        boolean isInner = field.path().contains("[");
        for (Field entry : field.entries()) {
            List<String> own = strata.indices(entry.name());
            if (isInner && unbound != null) {
                unbound.addAll(own);
            }
            List<String> more = isTransitions
                    ? used(entry).stream().filter(index -> !own.contains(index)).toList()
                    : List.of();
            String key = entry.name() + more.stream().map(index -> "." + index).collect(Collectors.joining());
            List<String> free = strata.indices(key).stream()
                    .filter(index -> !choice.containsKey(index))
                    .toList();
            for (Map<String, String> each : strata.choices(free, entry.node().line())) {
                Map<String, String> all = new LinkedHashMap<>(choice);
                all.putAll(each);
                Node value = node(free.isEmpty() ? entry : element(entry, each), all, unbound);
                String name = text.fill(key, all, new HashSet<>());
                if ((free.isEmpty() || !field.entry(name).isPresent()) && !(isTransitions && changesNothing(value))) {
                    expanded.put(name, value);
                } else if (!isTransitions) {
                    expanded.putIfAbsent(name, value);
                }
            }
        }
        return new Node.Mapping(expanded, field.node().line());
    }

    private static String path(Key section, Key key) {
        return section.name() + "." + key.name();
    }

    private Set<String> used(Field field) {
        Set<String> unbound = new LinkedHashSet<>();
        var unused = node(field, Map.of(), unbound);
        return unbound;
    }

    /** A list, or a mapping by label, gives each stratum its own value. Anything else is the same for all. */
    private Field element(Field entry, Map<String, String> choice) {
        Field value = entry;
        for (Map.Entry<String, String> index : choice.entrySet()) {
            List<String> labels = strata.labels(index.getKey());
            if (value.node() instanceof Node.Sequence list && list.items().size() == labels.size()) {
                value = value.items().get(labels.indexOf(index.getValue()));
            } else if (value.node() instanceof Node.Sequence list) {
                value.problem("has " + list.items().size() + " values, and " + index.getKey() + " has " + labels.size()
                        + " labels");
                return Field.root(new Node.Scalar("1", list.line()), new ArrayList<>());
            } else if (value.node() instanceof Node.Mapping mapping
                    && !Collections.disjoint(mapping.entries().keySet(), labels)) {
                value = value.allowNames(labels).entry(index.getValue());
            }
        }
        return value;
    }

    /** Whether a transition leads from a compartment to itself, as travel from a region to the same region does. */
    private static boolean changesNothing(Node transition) {
        return transition instanceof Node.Scalar scalar && scalar.text().matches("\\s*(\\S+)\\s*->\\s*\\1\\s*@.*");
    }

    /** Adds the sums over strata as observables. S.age.region gives S.age and S.region for each label, and S. */
    private void addTotals(Field compartment, Map<String, Node> totals) {
        List<String> indices = strata.indices(compartment.name());
        if (indices.size() > FixedLimits.DIMENSIONS) {
            throw new InvalidScenarioException(
                    compartment.node().line(), "a compartment may have " + FixedLimits.DIMENSIONS + " indices at most");
        }
        for (int kept = 0; kept < (1 << indices.size()) - 1; kept++) {
            int summed = Integer.lowestOneBit(~kept);
            String name = keeping(compartment.name(), indices, kept);
            String sum = "total(" + indices.get(Integer.numberOfTrailingZeros(summed)) + ", "
                    + keeping(compartment.name(), indices, kept | summed) + ")";
            for (Map<String, String> choice :
                    strata.choices(strata.indices(name), compartment.node().line())) {
                totals.put(
                        text.fill(name, choice, new HashSet<>()),
                        new Node.Scalar(
                                text.fill(sum, choice, new HashSet<>()),
                                compartment.node().line()));
            }
        }
    }

    private static String keeping(String name, List<String> indices, int kept) {
        String[] parts = name.split("\\.", -1);
        return IntStream.range(0, parts.length)
                .filter(i -> i == 0 || !indices.contains(parts[i]) || (kept >> indices.indexOf(parts[i]) & 1) == 1)
                .mapToObj(i -> parts[i])
                .collect(Collectors.joining("."));
    }
}
