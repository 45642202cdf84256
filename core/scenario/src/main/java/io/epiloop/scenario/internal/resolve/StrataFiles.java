package io.epiloop.scenario.internal.resolve;

import io.epiloop.expression.ExpressionParser;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.reader.DrawReader;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.scenario.internal.reader.PinnedPath;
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

/**
 * Writes the values of a parameter that names a file for its strata into the scenario, which then no longer needs the
 * file. Under the sparse algorithm a large array stays in its file, which is pinned.
 */
record StrataFiles(Strata strata, Datasets datasets, boolean isSparse, List<String> notes) {
    private static final int MOST_INLINED = 2500;

    static final Section KEYS = new Section(FileKeys.PATH, FileKeys.DECIMAL, FileKeys.COLUMN, FileKeys.SHEET);

    /** In the document and in each of its variants. */
    static Node.Mapping inline(Node.Mapping document, Datasets datasets, List<Problem> problems, List<String> notes) {
        Field root = Field.root(document, problems);
        if (!root.get(Strata.STRATA).isPresent()) {
            return document;
        }
        StrataFiles files = new StrataFiles(
                new Strata(Field.root(document, new ArrayList<>()).get(Strata.STRATA)),
                datasets,
                AlgorithmChoice.isSparseThroughout(document),
                notes);
        return Datasets.patchEach(document, problems, files::patch);
    }

    static boolean namesFile(Field entry, Strata strata) {
        return !strata.indices(entry.name()).isEmpty()
                && entry.get(FileKeys.PATH).isPresent()
                && !entry.get(DrawReader.TYPES.typeKey()).isPresent();
    }

    /** An array has a valid name in which no index stands twice, and its positions fit a long. */
    static boolean canBeArray(Field entry, Strata strata) {
        List<String> indices = strata.indices(entry.name());
        return !indices.isEmpty()
                && ExpressionParser.isName(entry.name())
                && strata.cells(indices) < 1e18
                && Arrays.stream(entry.name().split("\\.", -1))
                                .skip(1)
                                .filter(strata::isIndex)
                                .count()
                        == indices.size();
    }

    private Node.Mapping patch(Field root) {
        Map<String, Node> values = new LinkedHashMap<>();
        for (Field entry : root.get(ScenarioKeys.PARAMETERS).entries()) {
            if (!namesFile(entry, strata)) {
                continue;
            }
            int line = entry.node().line();
            double cells = strata.cells(strata.indices(entry.name()));
            boolean staysInFile = isSparse && cells > MOST_INLINED && canBeArray(entry, strata);
            boolean isPinned = entry.get(FileKeys.PATH).node() instanceof Node.Scalar path
                    && PinnedPath.of(path.text()).sha256() != null;
            if (datasets == Datasets.UNOPENED && !(staysInFile && isPinned)) {
                entry.problem("files are not opened here");
                values.put(entry.name(), new Node.Scalar("1", line));
                continue;
            }
            if (!staysInFile && cells > Limit.VALUES.most()) {
                throw new InvalidScenarioException(
                        line, Limit.VALUES.refusal() + (isSparse ? "" : "; write simulation.algorithm: sparse"));
            }
            Optional<StrataTable> table = table(entry);
            table.ifPresent(read -> read.notes().forEach(note -> notes.add(entry.path() + ": " + note)));
            if (table.isEmpty() && datasets != Datasets.UNOPENED) {
                // Stands in for the file, whose problem is recorded. Zeros keep the sums over a large matrix short.
                boolean isMatrix = staysInFile && strata.isOverPairs(strata.indices(entry.name()));
                values.put(entry.name(), new Node.Scalar(isMatrix ? "0" : "1", line));
            } else if (!staysInFile) {
                values.put(
                        entry.name(),
                        nested(Arrays.stream(table.orElseThrow().values()).iterator(), indices(entry), line));
            }
        }
        return values.isEmpty()
                ? Node.Mapping.NONE
                : Node.Mapping.of(ScenarioKeys.PARAMETERS, new Node.Mapping(values, 0));
    }

    /** Empty if the file has a problem, or if files are not opened here. */
    Optional<StrataTable> table(Field entry) {
        entry.allow(KEYS);
        StrataTable.Reading reading = new StrataTable.Reading(
                indices(entry),
                entry.get(FileKeys.COLUMN).optionalText(),
                entry.get(FileKeys.DECIMAL).optionalText(),
                entry.get(FileKeys.SHEET).optionalText());
        return datasets.read(
                entry.get(FileKeys.PATH), reading, StrataTable.class, bytes -> StrataTable.read(bytes, reading));
    }

    private List<StrataIndex> indices(Field entry) {
        return strata.indices(entry.name()).stream()
                .map(name -> new StrataIndex(name, strata.labels(name)))
                .toList();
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
