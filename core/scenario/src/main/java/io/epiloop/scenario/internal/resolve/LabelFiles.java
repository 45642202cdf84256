package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.strata.Strata;
import io.epiloop.table.internal.array.LabelList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes the labels of a dimension that names a file into the scenario, so that it can be read where no file is opened. */
final class LabelFiles {
    private LabelFiles() {}

    /** Throws an {@link InvalidScenarioException} if a file has a problem, because nothing can be read without the labels. */
    static Node.Mapping inline(Node.Mapping document, Datasets datasets, List<String> notes) {
        if (!(document.entries().get(Strata.STRATA.name()) instanceof Node.Mapping section)
                || section.entries().values().stream().noneMatch(Node.Mapping.class::isInstance)) {
            return document;
        }
        List<Problem> problems = new ArrayList<>();
        List<Field> dimensions =
                Field.root(document, problems).get(Strata.STRATA).entries();
        Set<String> taken = new HashSet<>();
        dimensions.stream()
                .filter(dimension -> dimension.node() instanceof Node.Sequence)
                .forEach(dimension ->
                        dimension.items().forEach(item -> item.text().ifPresent(taken::add)));
        Map<String, Node> lists = new LinkedHashMap<>();
        for (Field dimension : dimensions) {
            if (dimension.node() instanceof Node.Mapping) {
                int line = dimension.node().line();
                List<String> labels = apart(dimension, read(dimension, datasets, notes), taken, notes);
                taken.addAll(labels);
                lists.put(
                        dimension.name(),
                        new Node.Sequence(
                                labels.stream()
                                        .<Node>map(label -> new Node.Scalar(label, line))
                                        .toList(),
                                line));
            }
        }
        Node.Mapping result = document.patched(Node.Mapping.of(Strata.STRATA, new Node.Mapping(lists, 0)));
        if (problems.isEmpty()) {
            var unused = new Strata(Field.root(result, problems).get(Strata.STRATA));
        }
        if (!problems.isEmpty()) {
            throw new InvalidScenarioException(problems);
        }
        return result;
    }

    private static List<String> read(Field dimension, Datasets datasets, List<String> notes) {
        Field path = dimension.allow(Strata.FILE_KEYS).get(Strata.PATH);
        if (datasets == Datasets.UNOPENED) {
            dimension.problem("files are not opened here");
            return List.of();
        }
        LabelList.Reading reading = new LabelList.Reading(
                dimension.name(),
                dimension.get(Strata.COLUMN).optionalText(),
                dimension.get(Strata.SHEET).optionalText());
        return datasets.read(
                        path.holding(datasets.pinned(path.node())),
                        reading,
                        LabelList.class,
                        bytes -> LabelList.read(bytes, reading))
                .map(list -> {
                    list.notes().forEach(note -> notes.add(dimension.path() + ": " + note));
                    return list.labels();
                })
                .orElse(List.of());
    }

    /** Two dimensions may both be numbered from 1, but no two labels may be alike. So the numbers get the dimension's name. */
    private static List<String> apart(Field dimension, List<String> labels, Set<String> taken, List<String> notes) {
        if (Collections.disjoint(taken, labels) || !labels.stream().allMatch(label -> label.matches("\\d.*"))) {
            return labels;
        }
        String prefix = dimension.name() + "_";
        notes.add(dimension.path() + ": another dimension has some of these labels, so write " + labels.get(0) + " as "
                + prefix + labels.get(0) + ", and so on");
        return labels.stream().map(label -> prefix + label).toList();
    }
}
