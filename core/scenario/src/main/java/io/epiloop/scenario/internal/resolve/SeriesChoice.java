package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.scenario.internal.reader.output.OutputReader;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads {@code outputs.series}. A variant keeps those of the chosen series that it has, in the model's order. */
public final class SeriesChoice {
    private SeriesChoice() {}

    /** The chosen series among all, or all if there is no choice. The root must have its strata written out. */
    public static List<String> among(List<String> all, Field root) {
        Field choice = root.get(OutputReader.OUTPUTS).get(OutputReader.SERIES);
        Set<String> chosen =
                choice.items().stream().flatMap(item -> item.text().stream()).collect(Collectors.toSet());
        return choice.isPresent() ? all.stream().filter(chosen::contains).toList() : all;
    }

    /** Some variant must have each series that is chosen. */
    static void check(Field root, List<Variant> variants) {
        Field choice = root.get(OutputReader.OUTPUTS).get(OutputReader.SERIES);
        if (!choice.isPresent()) {
            return;
        }
        Set<String> kept = variants.stream()
                .flatMap(variant -> names(variant.series()).stream())
                .collect(Collectors.toSet());
        Node.Mapping expanded = StrataExpander.expand(variants.get(0).origin().document(), new ArrayList<>());
        Set<String> unknown =
                Field.root(expanded, new ArrayList<>())
                        .get(OutputReader.OUTPUTS)
                        .get(OutputReader.SERIES)
                        .items()
                        .stream()
                        .flatMap(item -> item.text().stream())
                        .filter(name -> !kept.contains(name))
                        .limit(FixedLimits.PROBLEMS)
                        .collect(Collectors.toCollection(LinkedHashSet::new));
        if (!unknown.isEmpty()) {
            List<String> known = names(variants.get(0).withAllSeries().series());
            unknown.forEach(name -> choice.problem(SpellingHints.unknown("series", name, known)
                    + " (a helper or an expression becomes a series under observables)"));
        }
    }

    /** The document of one variant, choosing only the series that this variant has, so that it can be read alone. */
    public static Node.Mapping writtenOut(Node.Mapping document, List<Variant.Series> series) {
        if (!document.has(OutputReader.OUTPUTS, OutputReader.SERIES)) {
            return document;
        }
        List<Node> items = names(series).stream()
                .<Node>map(name -> new Node.Scalar(name, 0))
                .toList();
        return document.patched(Node.Mapping.of(
                OutputReader.OUTPUTS, Node.Mapping.of(OutputReader.SERIES, new Node.Sequence(items, 0))));
    }

    private static List<String> names(List<Variant.Series> series) {
        return series.stream().map(Variant.Series::name).toList();
    }
}
