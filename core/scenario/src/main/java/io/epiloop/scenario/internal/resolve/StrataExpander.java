package io.epiloop.scenario.internal.resolve;

import io.epiloop.expression.Syntax;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.scenario.internal.reader.ModelReader;
import io.epiloop.scenario.internal.reader.compartment.CompartmentReader;
import io.epiloop.scenario.internal.reader.output.OutputReader;
import io.epiloop.scenario.internal.reader.policy.PolicyReader;
import io.epiloop.scenario.internal.reader.policy.PredictiveKeys;
import io.epiloop.scenario.internal.strata.IndexedArray;
import io.epiloop.scenario.internal.strata.Strata;
import io.epiloop.scenario.internal.strata.StrataArrays;
import io.epiloop.scenario.internal.strata.StrataText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a document with strata out as one without. An entry whose key has indices is repeated for each choice of labels, and
 * so is a transition, an event, a policy or a chosen series that uses any. A predictive policy stays one, and plans for all strata. Values keep their lines, so that problems point at what was written.
 *
 * <p>Under the sparse algorithm, totals and arrays stay as they are, and a transition between pairs of strata is made only where
 * its rate can differ from 0.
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

    private static final String PARAMETERS_PATH = ScenarioKeys.PARAMETERS.name();
    private static final String HELPERS_PATH = path(ScenarioKeys.MODEL, ModelReader.HELPERS);
    private static final int MOST_SUGGESTED = 20_000;
    private static final Pattern TO_ITSELF = Pattern.compile("\\s*(\\S+)\\s*->\\s*\\1\\s*@.*");

    /** A document without strata. The arrays are null under the dense algorithm. */
    record Expanded(
            Node.Mapping document, Strata strata, @Nullable StrataArrays arrays) {}

    private final Strata strata;
    private final StrataText text;
    private final @Nullable StrataArrays arrays;
    private final int mostEntries = Limit.STRATIFIED_VALUES.most();

    /** The paths of the mappings by label whose keys have been checked. */
    private final Set<String> checked = new HashSet<>();

    private int entries;

    private StrataExpander(Strata strata, @Nullable StrataArrays arrays) {
        this.strata = strata;
        this.arrays = arrays;
        this.text = new StrataText(strata, arrays != null);
    }

    static Expanded expand(Node.Mapping document, Datasets datasets, List<Problem> problems) {
        int before = problems.size();
        Field root = Field.root(document, problems);
        Strata strata = new Strata(root.get(Strata.STRATA));
        if (problems.size() > before) {
            throw new InvalidScenarioException(problems);
        }
        boolean isSparse = AlgorithmChoice.isSparse(document);
        if (strata.isEmpty()) {
            return new Expanded(document, strata, isSparse ? new StrataArrays(strata) : null);
        }
        StrataArrays arrays = isSparse ? ArrayReader.read(root, strata, datasets) : null;
        StrataExpander expander = new StrataExpander(strata, arrays);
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
        return new Expanded(new Node.Mapping(sections, document.line()), strata, arrays);
    }

    /** Whether a parameter can be set by this name: as it is written, or as one stratum of a name with indices. */
    static boolean isParameter(Field root, String name) {
        Field quiet = Field.root(root.node(), new ArrayList<>());
        Strata strata = new Strata(quiet.get(Strata.STRATA));
        return quiet.get(ScenarioKeys.PARAMETERS).entries().stream()
                .anyMatch(entry -> standsFor(entry.name(), name, strata));
    }

    /** Whether a name as it is written, perhaps with indices, stands for this one. */
    static boolean standsFor(String written, String name, Strata strata) {
        String[] given = name.split("\\.", -1);
        String[] parts = written.split("\\.", -1);
        Map<String, String> choice = new HashMap<>();
        return written.equals(name)
                || (parts.length == given.length
                        && IntStream.range(0, parts.length)
                                .allMatch(i -> (i > 0 && strata.isIndex(parts[i]))
                                        ? strata.place(parts[i], given[i]) >= 0
                                                && given[i].equals(choice.computeIfAbsent(parts[i], index -> given[i]))
                                        : parts[i].equals(given[i])));
    }

    /** The parameters to suggest in place of an unknown one: those written, and the strata of those that have few. */
    static List<String> parameters(Field root) {
        Field quiet = Field.root(root.node(), new ArrayList<>());
        Strata strata = new Strata(quiet.get(Strata.STRATA));
        StrataText text = new StrataText(strata);
        Set<String> names = new LinkedHashSet<>();
        for (Field entry : quiet.get(ScenarioKeys.PARAMETERS).entries()) {
            names.add(entry.name());
            List<String> indices = strata.indices(entry.name());
            if (strata.cells(indices) <= MOST_SUGGESTED) {
                strata.choices(indices, 0).forEach(choice -> names.add(text.fill(entry.name(), choice)));
            }
        }
        return List.copyOf(names);
    }

    /**
     * Expands a value for one choice of labels. An index that has no label in that choice is added to {@code unbound},
     * or is a problem if that is null.
     */
    private Node node(Field field, Map<String, String> choice, @Nullable Set<String> unbound) {
        if (++entries > mostEntries) {
            Limit.STRATIFIED_VALUES.enforce(field.node().line(), entries);
        }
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
            boolean repeats = REPEATED_LISTS.contains(field.path()) || isOfPolicy(field, PredictiveKeys.SUBJECT_TO);
            return new Node.Sequence(
                    field.items().stream()
                            .flatMap(item -> repeats && !PredictiveKeys.isPredictive(item)
                                    ? strata.choices(used(item), item.node().line()).stream()
                                            .map(each -> node(item, each, null))
                                    : Stream.of(node(item, choice, unbound)))
                            .toList(),
                    field.node().line());
        }
        // A belief is a patch on the document as it was written.
        return field.node() instanceof Node.Mapping && !isOfPolicy(field, PredictiveKeys.BELIEVES)
                ? mapping(field, choice, unbound)
                : field.node();
    }

    private static boolean isOfPolicy(Field field, Key key) {
        return field.name().equals(key.name())
                && field.path().startsWith(PolicyReader.POLICIES.name())
                && field.path().endsWith("]." + key.name());
    }

    /** An entry for one stratum, such as {@code beta.old}, overrides the value that {@code beta.age} gives it. */
    private Node mapping(Field field, Map<String, String> choice, @Nullable Set<String> unbound) {
        Map<String, Node> expanded = new LinkedHashMap<>();
        boolean isTransitions = field.path().equals(TRANSITIONS_PATH);
        boolean isInner = field.path().contains("[");
        for (Field entry : field.entries()) {
            if (arrays != null && keepsAsArray(field, entry, arrays, expanded)) {
                continue;
            }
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
            for (Map<String, String> each : isTransitions
                    ? transitionChoices(entry, free)
                    : strata.choices(free, entry.node().line())) {
                Map<String, String> all = each.isEmpty() ? choice : each;
                if (!choice.isEmpty() && !each.isEmpty()) {
                    all = new LinkedHashMap<>(choice);
                    all.putAll(each);
                }
                Node value = node(free.isEmpty() ? entry : element(entry, each), all, unbound);
                String name = text.fill(key, all);
                if ((free.isEmpty() || !isWritten(field, name)) && !(isTransitions && changesNothing(value))) {
                    expanded.put(name, value);
                } else if (!isTransitions) {
                    expanded.putIfAbsent(name, value);
                }
            }
        }
        return new Node.Mapping(expanded, field.node().line());
    }

    private static boolean isWritten(Field section, String name) {
        return ((Node.Mapping) section.node()).entries().containsKey(name)
                && section.entry(name).isPresent();
    }

    /** If the entry is an array, checks its indices, and takes out the cells that earlier entries with indices gave it. */
    private boolean keepsAsArray(Field section, Field entry, StrataArrays known, Map<String, Node> earlier) {
        if (!section.path().equals(PARAMETERS_PATH) && !section.path().equals(HELPERS_PATH)) {
            return false;
        }
        for (IndexedArray array : known.withStemOf(entry.name())) {
            if (array.entry().path().equals(entry.path())) {
                earlier.keySet().removeIf(name -> array.holds(name) && !isWritten(section, name));
                if (array.formula() != null) {
                    Map<String, String> kept = new HashMap<>();
                    strata.indices(entry.name()).forEach(index -> kept.put(index, index));
                    var unused = node(entry, kept, null);
                }
                return true;
            }
        }
        return false;
    }

    private List<Map<String, String>> transitionChoices(Field transition, List<String> indices) {
        int line = transition.node().line();
        Optional<Syntax> rate =
                arrays != null && strata.isOverPairs(indices) && transition.node() instanceof Node.Scalar written
                        ? Optional.of(ArrayReader.parse(
                                        written.text().substring(written.text().indexOf('@') + 1),
                                        Field.root(written, new ArrayList<>()))
                                // A malformed rate is made once, for its problem.
                                .orElse(new Syntax.Literal(0)))
                        : Optional.empty();
        if (arrays == null || rate.isEmpty()) {
            return strata.choices(indices, line);
        }
        arrays.addThinned(transition.name());
        List<Map<String, String>> choices = List.of(Map.of());
        for (String index : indices) {
            List<String> labels = strata.labels(index);
            List<Map<String, String>> longer = new ArrayList<>();
            for (Map<String, String> earlier : choices) {
                int[] support = arrays.support(text.fill(rate.get(), earlier), index);
                for (int i = 0; i < (support == null ? labels.size() : support.length); i++) {
                    longer.add(Strata.with(earlier, index, labels.get(support == null ? i : support[i])));
                }
                Limit.STRATIFIED_VALUES.enforce(line, longer.size());
            }
            choices = longer;
        }
        if (choices.isEmpty()) {
            Map<String, String> sample = new LinkedHashMap<>();
            for (String index : indices) {
                List<String> labels = strata.labels(index);
                sample.put(index, labels.get(sample.size() % labels.size()));
            }
            // One is kept, so that its problems are found.
            return List.of(sample);
        }
        return choices;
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
                value = value.item(strata.place(index.getKey(), index.getValue()));
            } else if (value.node() instanceof Node.Sequence list) {
                value.problem("has " + list.items().size() + " values, and " + index.getKey() + " has " + labels.size()
                        + " labels");
                return Field.root(new Node.Scalar("1", list.line()), new ArrayList<>());
            } else if (value.node() instanceof Node.Mapping mapping
                    && mapping.entries().keySet().stream().anyMatch(key -> strata.place(index.getKey(), key) >= 0)) {
                if (checked.add(value.path())) {
                    value.allowNames(new LinkedHashSet<>(labels));
                }
                value = value.entry(index.getValue());
            }
        }
        return value;
    }

    /** Whether a transition leads from a compartment to itself, as travel from a region to the same region does. */
    private static boolean changesNothing(Node transition) {
        return transition instanceof Node.Scalar scalar
                && TO_ITSELF.matcher(scalar.text()).matches();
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
                        text.fill(name, choice),
                        new Node.Scalar(
                                text.fill(sum, choice), compartment.node().line()));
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
