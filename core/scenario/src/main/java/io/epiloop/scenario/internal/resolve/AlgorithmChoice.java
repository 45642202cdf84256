package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.SimulationKeys;
import io.epiloop.scenario.internal.reader.SimulationReader;
import io.epiloop.scenario.internal.reader.compartment.CompartmentReader;
import io.epiloop.scenario.internal.strata.Strata;
import io.epiloop.scenario.internal.strata.StrataText;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Chooses {@code simulation.algorithm} for a scenario that does not. A new scenario with a large model gets {@code sparse}
 * written in. One without that record is dense, so a run of release 0.1.0 gives the same bytes whatever its size.
 */
final class AlgorithmChoice {
    /** What is known of where a scenario comes from. */
    enum Source {
        NEW,
        /** It has all that a resolved scenario has, but a program may have written it so. */
        LIKE_STORED,
        STORED
    }

    private static final int MOST_DENSE_TRANSITIONS = 100;
    private static final int MOST_DENSE_LABELS = 100;
    private static final int MOST_DENSE_CELLS = 10_000;

    private AlgorithmChoice() {}

    /** A resolved scenario is JSON with its defaults written in. Only variants that disagree leave out the replicates. */
    static Source sourceOf(String text) {
        boolean hasDefaults = text.strip().startsWith("{")
                && Stream.of(SimulationKeys.SEED, SimulationKeys.METHOD, SimulationKeys.REPORT_EVERY)
                        .allMatch(key -> text.contains('"' + key.name() + '"'))
                && Stream.of(SimulationKeys.REPLICATES, ScenarioKeys.VARIANTS)
                        .anyMatch(key -> text.contains('"' + key.name() + '"'));
        return hasDefaults ? Source.LIKE_STORED : Source.NEW;
    }

    /**
     * @param document with the labels of its strata written in
     * @param written as it was handed in
     */
    static Node.Mapping recorded(Node.Mapping document, Node.Mapping written, Source source, List<String> notes) {
        if (source == Source.STORED || !isOpen(document) || !isLarge(document)) {
            return document;
        }
        if (source == Source.LIKE_STORED && couldBeReleased(written)) {
            notes.add("this looks like the resolved scenario of an earlier run, so it keeps the dense algorithm and"
                    + " that run's bytes. For a model this large, simulation.algorithm: sparse is quicker");
            return document;
        }
        return document.patched(Node.Mapping.setting(SimulationKeys.SIMULATION, SimulationKeys.ALGORITHM, "sparse"));
    }

    /** Whether the document names no algorithm, and has a place to write one. */
    static boolean isOpen(Node.Mapping document) {
        Node section = document.entries().get(SimulationKeys.SIMULATION.name());
        return (section == null || section instanceof Node.Mapping)
                && !document.has(SimulationKeys.SIMULATION, SimulationKeys.ALGORITHM);
    }

    static boolean isLarge(Node.Mapping document) {
        Strata strata = new Strata(quiet(document).get(Strata.STRATA));
        return variants(document).anyMatch(root -> isLarge(root, strata));
    }

    static boolean isSparse(Node.Mapping document) {
        return isSparse(quiet(document));
    }

    static boolean isSparseThroughout(Node.Mapping document) {
        return variants(document).allMatch(AlgorithmChoice::isSparse);
    }

    /** The key is a problem where it reaches no compartment model. */
    static void check(Field root, List<Variant> variants) {
        String cause = "has no effect on a network model";
        Field field = root.get(SimulationKeys.SIMULATION).get(SimulationKeys.ALGORITHM);
        if (field.isPresent() && variants.stream().noneMatch(variant -> variant.model() instanceof CompartmentModel)) {
            field.problem(cause);
        }
        for (Field patch : root.get(ScenarioKeys.VARIANTS).entries()) {
            Field own = patch.get(SimulationKeys.SIMULATION).get(SimulationKeys.ALGORITHM);
            // A sweep adds its values in brackets to a variant's name.
            if (own.isPresent()
                    && variants.stream()
                            .filter(variant -> (variant.name() + "[").startsWith(patch.name() + "["))
                            .noneMatch(variant -> variant.model() instanceof CompartmentModel)) {
                own.problem(cause);
            }
        }
    }

    private static boolean isSparse(Field root) {
        return SimulationReader.isSparse(root.get(SimulationKeys.SIMULATION));
    }

    private static boolean isLarge(Field root, Strata strata) {
        Field model = root.get(ScenarioKeys.MODEL);
        if (!model.get(CompartmentReader.COMPARTMENTS).isPresent()) {
            return false;
        }
        StrataText text = new StrataText(strata, true);
        double transitions = 0;
        for (Field transition : model.get(CompartmentReader.TRANSITIONS).entries()) {
            Set<String> indices = new HashSet<>(strata.indices(transition.name()));
            var unused = text.fill(transition.text().orElse(""), Map.of(), indices);
            transitions += strata.cells(indices);
        }
        return transitions > MOST_DENSE_TRANSITIONS
                || mostLabels(root, strata) > MOST_DENSE_LABELS
                || Stream.of(root.get(ScenarioKeys.PARAMETERS), model.get(CompartmentReader.COMPARTMENTS))
                        .flatMap(section -> section.entries().stream())
                        .anyMatch(entry -> strata.cells(strata.indices(entry.name())) > MOST_DENSE_CELLS);
    }

    /** Release 0.1.0 wrote the files of strata into a resolved scenario, held 1,000 labels at most, and lacked binomial. */
    private static boolean couldBeReleased(Node.Mapping written) {
        Field root = quiet(written);
        Strata strata = new Strata(root.get(Strata.STRATA));
        return root.get(Strata.STRATA).entries().stream().allMatch(each -> each.node() instanceof Node.Sequence)
                && mostLabels(root, strata) <= 1000
                && variants(written)
                        .noneMatch(each -> Method.BINOMIAL
                                .key()
                                .equals(each.get(SimulationKeys.SIMULATION)
                                        .get(SimulationKeys.METHOD)
                                        .optionalText()))
                && variants(written)
                        .allMatch(each -> each.get(ScenarioKeys.PARAMETERS).entries().stream()
                                .noneMatch(entry -> StrataFiles.namesFile(entry, strata)));
    }

    private static int mostLabels(Field root, Strata strata) {
        return root.get(Strata.STRATA).entries().stream()
                .mapToInt(dimension -> strata.labels(dimension.name()).size())
                .max()
                .orElse(0);
    }

    private static Stream<Field> variants(Node.Mapping document) {
        List<Field> patches = quiet(document).get(ScenarioKeys.VARIANTS).entries();
        return patches.isEmpty()
                ? Stream.of(quiet(document))
                : patches.stream()
                        .map(each ->
                                quiet(each.node() instanceof Node.Mapping patch ? document.patched(patch) : document));
    }

    private static Field quiet(Node.Mapping document) {
        return Field.root(document, new ArrayList<>());
    }
}
