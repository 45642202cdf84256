package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.reader.DrawReader;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.scenario.internal.strata.Strata;
import io.epiloop.table.internal.array.StrataIndex;
import io.epiloop.table.internal.array.StrataTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;

/** Writes the values of a parameter that names a file for its strata into the scenario, which then no longer needs the file. */
record StrataFiles(Strata strata, Datasets datasets, List<String> notes) {
    static final Section KEYS = new Section(FileKeys.PATH, FileKeys.DECIMAL, FileKeys.COLUMN, FileKeys.SHEET);

    /** In the document and in each of its variants. */
    static Node.Mapping inline(Node.Mapping document, Datasets datasets, List<Problem> problems, List<String> notes) {
        Field root = Field.root(document, problems);
        if (!root.get(Strata.STRATA).isPresent()) {
            return document;
        }
        StrataFiles files = new StrataFiles(
                new Strata(Field.root(document, new ArrayList<>()).get(Strata.STRATA)), datasets, notes);
        return Datasets.patchEach(document, problems, files::patch);
    }

    private Node.Mapping patch(Field root) {
        Map<String, Node> values = new LinkedHashMap<>();
        for (Field entry : root.get(ScenarioKeys.PARAMETERS).entries()) {
            List<String> indices = strata.indices(entry.name());
            if (!indices.isEmpty()
                    && entry.get(FileKeys.PATH).isPresent()
                    && !entry.get(DrawReader.TYPES.typeKey()).isPresent()) {
                values.put(
                        entry.name(),
                        read(entry, indices)
                                .orElse(new Node.Scalar("1", entry.node().line())));
            }
        }
        return values.isEmpty()
                ? Node.Mapping.NONE
                : Node.Mapping.of(ScenarioKeys.PARAMETERS, new Node.Mapping(values, 0));
    }

    private Optional<Node> read(Field entry, List<String> names) {
        if (datasets == Datasets.UNOPENED) {
            entry.problem("files are not opened here");
            return Optional.empty();
        }
        entry.allow(KEYS);
        List<StrataIndex> indices = names.stream()
                .map(name -> new StrataIndex(name, strata.labels(name)))
                .toList();
        int line = entry.node().line();
        Limit.VALUES.enforce(
                line, indices.stream().mapToDouble(StrataIndex::size).reduce(1, (a, b) -> a * b));
        StrataTable.Reading reading = new StrataTable.Reading(
                indices,
                entry.get(FileKeys.COLUMN).optionalText(),
                entry.get(FileKeys.DECIMAL).optionalText(),
                entry.get(FileKeys.SHEET).optionalText());
        return datasets.read(
                        entry.get(FileKeys.PATH), reading, StrataTable.class, bytes -> StrataTable.read(bytes, reading))
                .map(table -> {
                    table.notes().forEach(note -> notes.add(entry.path() + ": " + note));
                    return nested(Arrays.stream(table.values()).iterator(), indices, line);
                });
    }

    /** A list for the first index, of lists for the second, and so on. */
    private static Node nested(PrimitiveIterator.OfDouble values, List<StrataIndex> indices, int line) {
        if (indices.isEmpty()) {
            return new Node.Scalar(Numbers.text(values.nextDouble()), line);
        }
        List<Node> items = new ArrayList<>();
        for (int i = 0; i < indices.get(0).size(); i++) {
            items.add(nested(values, indices.subList(1, indices.size()), line));
        }
        return new Node.Sequence(items, line);
    }
}
