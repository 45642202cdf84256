package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the sections {@code compare}, {@code solve} and {@code optimise}, once the variants are known to be valid. */
final class QuestionReader {

    private static final int MOST_TRIAL_REPLICATES = 100_000;

    /** The question, and the variants with any schedules and points of a frontier that it adds. */
    record Read(Question question, List<Variant> variants) {}

    private final Field root;
    private final Namespace names;
    private final List<Variant> variants;
    private final Map<String, Integer> positions = new HashMap<>();

    private List<Question.Optimise> frontier = List.of();
    private List<String> frontierAxes = List.of();

    private QuestionReader(Field root, List<Variant> variants) {
        this.root = root;
        this.names = VariantReader.parameters(root);
        this.variants = new ArrayList<>(variants);
        findPositions();
    }

    private void findPositions() {
        positions.clear();
        IntStream.range(0, variants.size())
                .forEach(v -> positions.put(variants.get(v).name(), v));
    }

    static Read read(Field root, List<Variant> variants) {
        QuestionReader reader = new QuestionReader(root, variants);
        if (root.get(QuestionKeys.SOLVE).isPresent()
                && root.get(QuestionKeys.OPTIMISE).isPresent()) {
            root.get(QuestionKeys.OPTIMISE).problem("a scenario has one search; remove this or 'solve'");
        }
        Question.Search search = root.get(QuestionKeys.SOLVE).isPresent()
                ? reader.solve(root.get(QuestionKeys.SOLVE))
                : root.get(QuestionKeys.OPTIMISE).isPresent() ? reader.optimise(root.get(QuestionKeys.OPTIMISE)) : null;
        return new Read(new Question(reader.comparison(search), search, reader.frontier), List.copyOf(reader.variants));
    }

    private Question.Comparison comparison(Question.@Nullable Search search) {
        Field section = root.get(QuestionKeys.COMPARE).allow(QuestionKeys.COMPARE_KEYS);
        List<String> known = variants.stream()
                .flatMap(variant -> variant.outcomes().proper().stream())
                .distinct()
                .toList();
        Function<Key, List<String>> outcomes = key -> section.get(key).items().stream()
                .map(item -> among(item, "outcome", known))
                .toList();
        List<String> map = outcomes.apply(QuestionKeys.COST_MAP);
        if (section.get(QuestionKeys.COST_MAP).isPresent()
                && (map.size() != 2 || map.get(0).equals(map.get(1)))) {
            section.get(QuestionKeys.COST_MAP).problem("give two outcomes, as in [deaths, output_lost]");
        }
        Set<String> higher = new TreeSet<>(outcomes.apply(QuestionKeys.HIGHER_IS_BETTER));
        if (search instanceof Question.Optimise optimise && optimise.maximise()) {
            higher.add(optimise.outcome());
        }
        return new Question.Comparison(
                section.get(QuestionKeys.BASELINE).isPresent()
                        ? section.get(QuestionKeys.BASELINE)
                                .choice("variant", positions)
                                .orElse(-1)
                        : -1,
                map.isEmpty() ? frontierAxes : map,
                higher,
                section.get(QuestionKeys.REGRET).isPresent()
                        ? regret(section.get(QuestionKeys.REGRET), outcomes.apply(QuestionKeys.REGRET))
                        : null);
    }

    private List<String> regret(Field field, List<String> outcomes) {
        List<Variant> group =
                SharedDraws.largestGroup(variants).stream().map(variants::get).toList();
        if (group.isEmpty()) {
            field.problem("has no effect, because no two variants draw the same uncertain parameters from one seed");
            return outcomes;
        }
        for (String outcome : outcomes) {
            if (!outcome.isEmpty()
                    && group.stream()
                                    .filter(each -> each.outcomes().proper().contains(outcome))
                                    .count()
                            < 2) {
                field.problem("'" + outcome + "' must be an outcome of at least two variants that share their draws");
            }
        }
        return outcomes.stream().distinct().toList();
    }

    private Question.@Nullable Search solve(Field section) {
        section.allow(QuestionKeys.SOLVE_KEYS);
        int v = searched(section);
        if (v < 0) {
            return null;
        }
        Variant variant = variants.get(v);
        Question.Range range = range(
                section,
                section.get(QuestionKeys.PARAMETER),
                section.get(QuestionKeys.PARAMETER).text().orElse(""),
                variant,
                names);
        String outcome = among(
                section.get(QuestionKeys.OUTCOME), "outcome", variant.outcomes().proper());
        boolean fixed = section.hasOneOf(QuestionKeys.TARGET, QuestionKeys.EQUALS)
                && section.get(QuestionKeys.TARGET).isPresent();
        int reference = section.get(QuestionKeys.EQUALS).isPresent()
                ? section.get(QuestionKeys.EQUALS).choice("variant", positions).orElse(-1)
                : -1;
        if (reference == v
                || (reference >= 0
                        && variant.outcomes().proper().contains(outcome)
                        && !variants.get(reference).outcomes().proper().contains(outcome))) {
            section.get(QuestionKeys.EQUALS)
                    .problem("must be another variant, which has the outcome '" + outcome + "'");
        }
        boolean random =
                variant.isRandom() || (reference >= 0 && variants.get(reference).isRandom());
        return new Question.Solve(
                v,
                replicates(
                        section.get(QuestionKeys.SOLVE_REPLICATES),
                        random,
                        variant.simulation().replicates(),
                        names),
                range,
                outcome,
                fixed ? names.number(section.get(QuestionKeys.TARGET)) : 0,
                reference);
    }

    private Question.@Nullable Search optimise(Field section) {
        section.allow(QuestionKeys.OPTIMISE_KEYS);
        int v = searched(section);
        if (v < 0) {
            return null;
        }
        OptimiseReader.Searches read = new OptimiseReader(section, names, variants.get(v)).read(v);
        Question.Optimise first = read.searches().get(0);
        variants.remove(v);
        variants.addAll(v, read.variants());
        findPositions();
        if (!read.bounded().isEmpty()) {
            frontier = read.searches();
            frontierAxes =
                    read.bounded().equals(first.outcome()) ? List.of() : List.of(read.bounded(), first.outcome());
        }
        return first;
    }

    private int searched(Field section) {
        int v = variants.size() == 1 && !section.get(QuestionKeys.VARIANT).isPresent()
                ? 0
                : section.get(QuestionKeys.VARIANT).choice("variant", positions).orElse(-1);
        if (v >= 0 && !variants.get(v).swept().isEmpty()) {
            section.problem("the variant that is searched cannot be swept too; add 'sweep: null' to it");
            return -1;
        }
        return v;
    }

    static int replicates(Field field, boolean random, int otherwise, Namespace names) {
        if (field.isPresent() && !random) {
            field.problem("has no effect, because nothing in the variant is random");
        }
        return !random
                ? 1
                : field.isPresent()
                        ? (int) names.whole(field, 2, MOST_TRIAL_REPLICATES)
                        : Math.max(2, Math.min(otherwise, MOST_TRIAL_REPLICATES));
    }

    static Question.Range bounds(Field bounds, String name, Namespace names) {
        boolean logarithmic = bounds.get(QuestionKeys.SCALE)
                .choice("scale", QuestionKeys.IS_LOGARITHMIC)
                .orElse(false);
        double min = names.number(bounds.get(QuestionKeys.MIN), n -> !logarithmic || n > 0, "above 0 on a log scale");
        double max = names.number(bounds.get(QuestionKeys.MAX), n -> !(n <= min), "above min");
        double step = bounds.get(QuestionKeys.STEP).isPresent()
                ? names.number(
                        bounds.get(QuestionKeys.STEP), n -> n > 0 && !(n > max - min), "above 0 and at most max - min")
                : 0;
        return new Question.Range(name, min, max, step, logarithmic);
    }

    /** Reads the range of a parameter, and checks that the variant is valid at both its ends. */
    static Question.Range range(Field bounds, Field named, String name, Variant variant, Namespace names) {
        Question.Range range = bounds(bounds, name, names);
        Field document = Field.root(variant.origin().document(), new ArrayList<>());
        if (!StrataExpander.isParameter(document, name)) {
            named.problem(SpellingHints.unknown("parameter", name, StrataExpander.parameters(document)));
        } else if (range.min() < range.max()) {
            for (double end : new double[] {range.min(), range.max()}) {
                try {
                    var unused = variant.withParameters(Map.of(name, end));
                } catch (InvalidScenarioException e) {
                    named.problem(
                            "at " + Numbers.text(end) + ", " + e.problems().get(0));
                }
            }
        }
        return range;
    }

    static String among(Field field, String what, List<String> known) {
        return field.choice(what, known.stream().collect(Collectors.toMap(name -> name, name -> name)))
                .orElse("");
    }
}
