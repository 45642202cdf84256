package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Overrides;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.JsonText;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.YamlReader;
import io.epiloop.scenario.internal.reader.SimulationKeys;
import io.epiloop.scenario.internal.reader.SimulationReader;
import io.epiloop.scenario.internal.reader.outcome.RowNotes;
import io.epiloop.scenario.internal.reader.output.HubStrata;
import io.epiloop.scenario.internal.reader.output.HubTasks;
import io.epiloop.scenario.internal.reader.output.OutputReader;
import io.epiloop.scenario.internal.resolve.AlgorithmChoice.Source;
import io.epiloop.table.internal.LocaleNumberParser;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Expands a document into its variants and gathers the problems of all of them. */
public final class ScenarioReader {
    private static final Pattern VARIANT_NAME = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{M}\\p{N}_ .%+-]{0,99}");
    private static final int LONGEST_NAME = 200;

    private final List<Problem> problems;
    private final Datasets datasets;
    private final List<Variant> variants = new ArrayList<>();
    /** The variants in which each problem arose. */
    private final Map<Problem, List<String>> found = new LinkedHashMap<>();

    private final Set<String> variantNotes = new LinkedHashSet<>();

    private int variantsRead;
    private double transitions;

    private ScenarioReader(List<Problem> problems, Datasets datasets) {
        this.datasets = datasets;
        this.problems = problems;
    }

    /** For a file that a user or a client hands in. */
    public static Scenario read(String text, Overrides overrides, Datasets datasets) {
        // Pinned files do not show that a scenario is resolved, because a client may pin those of a new one. A
        // resolved scenario is JSON, with its defaults written in.
        boolean isResolved = text.strip().startsWith("{")
                && Stream.of(SimulationKeys.SEED, SimulationKeys.METHOD, SimulationKeys.REPORT_EVERY)
                        .allMatch(key -> text.contains('"' + key.name() + '"'));
        return read(text, overrides, datasets, isResolved);
    }

    public static Scenario read(String text, Overrides overrides, Datasets datasets, boolean isResolved) {
        List<Problem> problems = new ArrayList<>();
        Node.Mapping document = mapping(text, problems);
        // A run.json holds the scenario of its run.
        boolean isRun = document.entries().containsKey("simulation_seconds");
        if (isRun && document.entries().get("scenario") instanceof Node.Mapping inner) {
            return DefaultReplicates.readStored(
                    inner, stored -> read(stored, overrides, datasets, true, Source.STORED, problems));
        }
        Source source = AlgorithmChoice.sourceOf(text);
        try {
            return read(document, overrides, datasets, isResolved, source, new ArrayList<>(problems));
        } catch (InvalidScenarioException e) {
            // What the dense algorithm refuses was never the scenario of a run.
            if (source == Source.LIKE_STORED && AlgorithmChoice.isOpen(document) && AlgorithmChoice.isLarge(document)) {
                return read(document, overrides, datasets, isResolved, Source.NEW, problems);
            }
            throw e;
        }
    }

    public static Scenario readStored(String text, Datasets datasets) {
        List<Problem> problems = new ArrayList<>();
        return DefaultReplicates.readStored(
                mapping(text, problems),
                stored -> read(stored, Overrides.NONE, datasets, true, Source.STORED, problems));
    }

    /** Reads the text of one variant, which keeps the algorithm that it has. */
    public static Variant readVariant(String text, Datasets datasets) {
        List<Problem> problems = new ArrayList<>();
        return read(mapping(text, problems), Overrides.NONE, datasets, true, Source.STORED, problems)
                .variants()
                .get(0);
    }

    public static Scenario patched(Scenario scenario, String patch) {
        return changed(scenario, patch, Node.Mapping::patched);
    }

    public static Scenario withVariants(Scenario scenario, String section) {
        return changed(scenario, section, (document, variants) -> {
            Map<String, Node> entries = new LinkedHashMap<>(document.entries());
            entries.put(ScenarioKeys.VARIANTS.name(), variants);
            return new Node.Mapping(entries, 1);
        });
    }

    /** A large scenario that is dense stays so, as does one with simple thinning. One with arrays or time tables in files keeps its datasets. */
    private static Scenario changed(Scenario scenario, String text, BinaryOperator<Node.Mapping> change) {
        List<Problem> problems = new ArrayList<>();
        Node.Mapping resolved = mapping(scenario.json(), problems);
        Node.Mapping document =
                ThinningChoice.isOpen(resolved, scenario.variants()) ? ThinningChoice.simple(resolved) : resolved;
        boolean isSparse = AlgorithmChoice.isSparseThroughout(document);
        boolean needsFiles = !Datasets.tablePathsByHash(scenario).isEmpty();
        return read(
                change.apply(document, mapping(text, problems)),
                Overrides.NONE,
                needsFiles ? scenario.variants().get(0).origin().datasets() : Datasets.UNOPENED,
                true,
                !isSparse && AlgorithmChoice.isLarge(document) ? Source.STORED : Source.NEW,
                problems);
    }

    private static Node.Mapping mapping(String text, List<Problem> problems) {
        if (YamlReader.read(text, problems) instanceof Node.Mapping mapping) {
            return mapping;
        }
        throw new InvalidScenarioException(1, "a scenario is a mapping with the keys version, model and simulation");
    }

    private static Scenario read(
            Node.Mapping written,
            Overrides overrides,
            Datasets datasets,
            boolean isResolved,
            Source source,
            List<Problem> problems) {
        List<String> notes = new ArrayList<>();
        Node.Mapping labelled =
                AlgorithmChoice.recorded(LabelFiles.inline(written, datasets, notes), written, source, notes);
        Node.Mapping pinned = DrawFiles.withStreams(labelled, isResolved, datasets);
        Node.Mapping overridden =
                OverridePatch.apply(StrataFiles.inline(pinned, datasets, problems, notes), overrides, problems, notes);
        Node.Mapping document = HubTasks.inline(
                HubStrata.expand(
                        withDefault(
                                overridden,
                                SimulationKeys.SEED,
                                ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE)),
                        AlgorithmChoice.isSparse(overridden)),
                datasets,
                notes,
                each -> new ScenarioReader(problems, datasets).readVariants(Field.root(each, problems), each));
        Field root = Field.root(document, problems);
        checkVersion(root.get(ScenarioKeys.VERSION));
        String name = name(root.get(ScenarioKeys.NAME));
        ScenarioReader reader = new ScenarioReader(problems, datasets);
        List<Variant> variants = reader.readVariants(root, document);
        if (ThinningChoice.squeezes(document, variants, source, notes)) {
            return read(ThinningChoice.squeezed(written), overrides, datasets, isResolved, source, problems);
        }
        notes.addAll(reader.variantNotes);
        variants.stream()
                .flatMap(variant -> variant.model().notes().stream())
                .distinct()
                .forEach(notes::add);
        notes.addAll(DrawFiles.notes(document, datasets));
        long seed = SimulationReader.seed(
                root.get(SimulationKeys.SIMULATION).get(SimulationKeys.SEED), VariantReader.parameters(root));
        QuestionReader.Read study = QuestionReader.read(root, variants);
        if (source != Source.STORED) {
            PeakRows.refuseIn(variants, root);
        }
        AlgorithmChoice.check(root, variants);
        if (!isResolved) {
            ThinningChoice.check(root, variants);
        }
        SeriesChoice.check(root, variants);
        OutputReader.checkAcrossVariants(root, variants, notes);
        notes.addAll(RowNotes.of(variants));
        if (!problems.isEmpty()) {
            throw new InvalidScenarioException(problems.stream().distinct().toList());
        }
        checkReplicates(study.variants());
        String json = JsonText.of(DefaultReplicates.recorded(withDefaults(document, variants), variants));
        // A scenario travels in this form, in one request and one Kafka record.
        Limit.SCENARIO_KIB.enforce(0, json.length() / 1024.0);
        return new Scenario(
                name,
                seed,
                !overridden.has(SimulationKeys.SIMULATION, SimulationKeys.SEED),
                study.variants(),
                study.question(),
                json,
                notes);
    }

    private static void checkVersion(Field version) {
        if (!version.isPresent()) {
            version.problem("is required; write 'version: 1'");
        } else if (version.text().filter(text -> !text.matches("1(\\.0)?")).isPresent()) {
            version.problem("this release reads version 1 only");
        }
    }

    private static String name(Field field) {
        String name = field.text().orElse("");
        if (name.length() > LONGEST_NAME || name.chars().anyMatch(Character::isISOControl)) {
            field.problem("must be one line of " + LONGEST_NAME + " characters at most");
        }
        return name;
    }

    private List<Variant> readVariants(Field root, Node.Mapping document) {
        Node.Mapping own = QuestionKeys.SECTIONS.stream()
                .reduce(document.without(ScenarioKeys.VARIANTS), Node.Mapping::without, (first, last) -> last);
        Node.Mapping base = FittedPast.recorded(own);
        List<Field> patches = root.get(ScenarioKeys.VARIANTS).entries();
        // Counted before any is read, so that a refusal is quick.
        checkSize(
                patches.isEmpty()
                        ? List.of(base)
                        : patches.stream()
                                .map(variant ->
                                        variant.node() instanceof Node.Mapping patch ? base.patched(patch) : base)
                                .toList());
        if (patches.isEmpty()) {
            expand("base", base, Node.Mapping.NONE);
        }
        for (Field variant : patches) {
            check(variant);
            Node.Mapping patch = variant.node() instanceof Node.Mapping mapping ? mapping : Node.Mapping.NONE;
            expand(variant.name(), base.patched(patch), patch);
        }
        found.forEach((problem, names) -> problems.add(
                names.size() == variantsRead
                        ? problem
                        : new Problem(
                                problem.line(),
                                problem.key(),
                                problem.cause() + " (in variant " + names.get(0)
                                        + (names.size() > 1 ? " and " + (names.size() - 1) + " more)" : ")"))));
        if (problems.isEmpty() && FittedPast.is(own)) {
            FitChecks.check(own, variants, datasets, problems, variantNotes::add);
        }
        if (!problems.isEmpty()) {
            throw new InvalidScenarioException(problems.stream()
                    .distinct()
                    .sorted(Comparator.comparingInt(Problem::line))
                    .limit(FixedLimits.PROBLEMS)
                    .toList());
        }
        checkReplicates(variants);
        return List.copyOf(variants);
    }

    private static void checkReplicates(List<Variant> variants) {
        Limit.REPLICATES.enforce(
                0,
                variants.stream()
                        .mapToDouble(variant -> variant.simulation().replicates())
                        .sum());
    }

    private static void checkSize(List<Node.Mapping> documents) {
        Limit.VARIANTS.enforce(0, documents.size());
        double variants = 0;
        double replicates = 0;
        for (Node.Mapping document : documents) {
            Field root = Field.root(document, new ArrayList<>());
            int points = document.entries().containsKey(SweepReader.SWEEP.name())
                    ? SweepReader.points(root).size()
                    : 1;
            Field each = root.get(SimulationKeys.SIMULATION).get(SimulationKeys.REPLICATES);
            variants += points;
            replicates +=
                    each.node() instanceof Node.Scalar given && given.text().matches("[\\d.e]+")
                            ? points * LocaleNumberParser.plainNumber(given.text())
                            : 0;
            Limit.VARIANTS.enforce(0, variants);
            Limit.REPLICATES.enforce(each.node().line(), replicates);
        }
    }

    private static void check(Field variant) {
        if (!VARIANT_NAME.matcher(variant.name()).matches()) {
            variant.problem("a variant's name starts with a letter or digit, goes on with those, spaces and _ . % + -,"
                    + " and has 100 characters at most");
        }
        for (Field section : variant.entries()) {
            if (ScenarioKeys.WHOLE_SCENARIO_KEYS.names().contains(section.name())) {
                section.problem("belongs to the whole scenario, and a variant cannot change it");
            }
        }
    }

    private void expand(String name, Node.Mapping document, Node.Mapping patch) {
        List<Problem> shared = new ArrayList<>();
        Field root = Field.root(document, shared);
        List<Map<String, Double>> points = SweepReader.points(root);
        for (Field swept : root.get(SweepReader.SWEEP).entries()) {
            if (patch.has(ScenarioKeys.PARAMETERS, swept.name())) {
                swept.problem("the variant sets this parameter too; add 'sweep: {" + swept.name()
                        + ": null}' to it, or remove one");
            }
        }
        SweepTemplate template = new SweepTemplate(points.size());
        int left = points.size();
        for (Map<String, Double> point : points) {
            if (found.size() >= FixedLimits.PROBLEMS) {
                return;
            }
            Node.Mapping single = document.without(SweepReader.SWEEP);
            for (Map.Entry<String, Double> value : point.entrySet()) {
                single = single.patched(
                        Node.Mapping.setting(ScenarioKeys.PARAMETERS, value.getKey(), Numbers.text(value.getValue())));
            }
            String fullName = SweepReader.name(name, point);
            List<Problem> own = new ArrayList<>(shared);
            Optional<Variant> variant = template.bind(fullName, point);
            if (variant.isEmpty()) {
                variant = VariantReader.read(fullName, point, single, own, variantNotes::add, datasets, null);
            }
            if (variant.isPresent()) {
                variants.add(variant.get());
                int size = SweepTemplate.sparseTransitions(variant.get());
                // The points that are left count too, so that a refusal is quick.
                Limit.TRANSITIONS.enforce(0, transitions + (double) size * left);
                transitions += size;
                if (own.isEmpty()) {
                    template.offer(variant.get());
                }
            }
            left--;
            new LinkedHashSet<>(own)
                    .forEach(problem -> found.computeIfAbsent(problem, key -> new ArrayList<>())
                            .add(fullName));
            variantsRead++;
        }
    }

    /** Writes in each default on which all variants agree. */
    private static Node.Mapping withDefaults(Node.Mapping document, List<Variant> variants) {
        Node.Mapping result = document;
        for (Map.Entry<Key, Function<Simulation, String>> setting :
                List.<Map.Entry<Key, Function<Simulation, String>>>of(
                        Map.entry(
                                SimulationKeys.METHOD,
                                simulation -> simulation.method().key()),
                        Map.entry(SimulationKeys.REPLICATES, simulation -> Integer.toString(simulation.replicates())),
                        Map.entry(
                                SimulationKeys.REPORT_EVERY,
                                simulation -> Numbers.text(simulation.reportEveryDays())))) {
            List<String> values = variants.stream()
                    .map(Variant::simulation)
                    .map(setting.getValue())
                    .distinct()
                    .toList();
            result = values.size() == 1 ? withDefault(result, setting.getKey(), values.get(0)) : result;
        }
        return result;
    }

    private static Node.Mapping withDefault(Node.Mapping document, Key key, Object value) {
        Node section = document.entries().get(SimulationKeys.SIMULATION.name());
        if (document.has(SimulationKeys.SIMULATION, key)
                || section instanceof Node.Scalar
                || section instanceof Node.Sequence) {
            return document;
        }
        return document.patched(Node.Mapping.setting(SimulationKeys.SIMULATION, key, value.toString()));
    }
}
