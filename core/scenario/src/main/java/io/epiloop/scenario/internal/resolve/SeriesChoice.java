package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.scenario.internal.reader.output.OutputReader;
import io.epiloop.scenario.internal.strata.Strata;
import io.epiloop.scenario.internal.strata.StrataText;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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
        Strata strata = strata(variants.get(0).origin().document());
        // One stratum stands for all those of an item.
        Set<String> unknown = choice.items().stream()
                .flatMap(item -> item.text().stream())
                .flatMap(item -> eachStratum(item, strata)
                        .filter(name -> !kept.contains(name))
                        .limit(1))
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
        List<Node> items = (AlgorithmChoice.isSparse(document) ? shortened(document, series) : names(series))
                .stream().<Node>map(name -> new Node.Scalar(name, 0)).toList();
        return document.patched(Node.Mapping.of(
                OutputReader.OUTPUTS, Node.Mapping.of(OutputReader.SERIES, new Node.Sequence(items, 0))));
    }

    /** Keeps the indices of an item if the variant has all its strata, because thousands of names would not fit a batch. */
    private static List<String> shortened(Node.Mapping document, List<Variant.Series> series) {
        Set<String> kept = Set.copyOf(names(series));
        Strata strata = strata(document);
        return Field.root(document, new ArrayList<>())
                .get(OutputReader.OUTPUTS)
                .get(OutputReader.SERIES)
                .items()
                .stream()
                .flatMap(item -> item.text().stream())
                .flatMap(item -> eachStratum(item, strata).allMatch(kept::contains)
                        ? Stream.of(item)
                        : eachStratum(item, strata).filter(kept::contains))
                .toList();
    }

    private static Stream<String> eachStratum(String item, Strata strata) {
        StrataText text = new StrataText(strata, true);
        Set<String> indices = new LinkedHashSet<>();
        var unused = text.fill(item, Map.of(), indices);
        return strata.choices(indices, 0).stream().map(choice -> text.fill(item, choice));
    }

    private static Strata strata(Node.Mapping document) {
        return new Strata(Field.root(document, new ArrayList<>()).get(Strata.STRATA));
    }

    private static List<String> names(List<Variant.Series> series) {
        return series.stream().map(Variant.Series::name).toList();
    }
}
