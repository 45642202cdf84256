package io.epiloop.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Writes the values of a parameter that names a file for its strata into the scenario, which then no longer needs the file. */
record StrataFiles(Strata strata, Datasets datasets, List<String> notes) {
    /** In the document and in each of its variants. */
    static Node.Mapping inline(Node.Mapping document, Datasets datasets, List<Problem> problems, List<String> notes) {
        Field root = Field.root(document, problems);
        if (!root.get("strata").isPresent()) {
            return document;
        }
        StrataFiles files = new StrataFiles(
                new Strata(Field.root(document, new ArrayList<>()).get("strata")), datasets, notes);
        return Datasets.patchEach(document, problems, files::patch);
    }

    private Node.Mapping patch(Field root) {
        Map<String, Node> values = new LinkedHashMap<>();
        for (Field entry : root.get("parameters").entries()) {
            List<String> indices = strata.indices(entry.name());
            if (!indices.isEmpty()
                    && entry.get("path").isPresent()
                    && !entry.get("type").isPresent()) {
                values.put(
                        entry.name(),
                        read(entry, indices)
                                .orElse(new Node.Scalar("1", entry.node().line())));
            }
        }
        return values.isEmpty() ? Node.Mapping.NONE : Node.Mapping.of("parameters", new Node.Mapping(values, 0));
    }

    private Optional<Node> read(Field entry, List<String> indices) {
        if (indices.size() > 2 || datasets == Datasets.UNOPENED) {
            entry.problem(
                    indices.size() > 2 ? "a file gives values for one index or two" : "files are not opened here");
            return Optional.empty();
        }
        boolean isMatrix = indices.size() == 2;
        entry.allow(isMatrix ? new String[] {"path", "decimal"} : new String[] {"path", "decimal", "column"});
        List<String> down = strata.labels(indices.get(0));
        List<String> across = isMatrix ? strata.labels(indices.get(1)) : List.of();
        String column = entry.get("column").optionalText();
        String decimal = entry.get("decimal").optionalText();
        int line = entry.node().line();
        return datasets.read(
                        entry.get("path"), Arrays.asList(down, across, column, decimal), Grid.Labelled.class, bytes -> {
                            Grid.Labelled grid = isMatrix
                                    ? Grid.matrix(Table.read(bytes), down.size(), across.size(), decimal)
                                    : Grid.column(Table.read(bytes), column, decimal);
                            if (grid.values().length != down.size()) {
                                throw new InvalidScenarioException(
                                        0,
                                        "it has " + grid.values().length + " rows, and " + indices.get(0) + " has "
                                                + down.size() + " labels");
                            }
                            return grid;
                        })
                .map(grid -> {
                    int[] columns = isMatrix ? order(entry, "columns", across, grid.columnLabels()) : new int[] {0};
                    return new Node.Sequence(
                            Arrays.stream(order(entry, "rows", down, grid.rowLabels()))
                                    .mapToObj(row -> {
                                        List<Node> cells = Arrays.stream(columns)
                                                .<Node>mapToObj(
                                                        i -> new Node.Scalar(Numbers.text(grid.values()[row][i]), line))
                                                .toList();
                                        return isMatrix ? new Node.Sequence(cells, line) : cells.get(0);
                                    })
                                    .toList(),
                            line);
                });
    }

    /** By label where the file has the same ones, and else as they come. */
    private int[] order(Field entry, String what, List<String> labels, List<String> given) {
        List<String> plain = given.stream().map(StrataFiles::plain).toList();
        int[] found =
                labels.stream().mapToInt(label -> plain.indexOf(plain(label))).toArray();
        if (Arrays.stream(found).filter(i -> i >= 0).distinct().count() == found.length) {
            return found;
        }
        if (IntStream.range(0, found.length).anyMatch(i -> found[i] >= 0 && found[i] != i)) {
            entry.problem("the file's " + what + " are " + Table.listed(given)
                    + ", which are neither the labels nor in their order");
        } else if (given.stream().anyMatch(label -> !label.isEmpty())) {
            notes.add(entry.path() + ": the file's " + what + " (" + Table.listed(given)
                    + ") are taken in the order of the labels");
        }
        return IntStream.range(0, found.length).toArray();
    }

    /** So that 0-4 matches 0_4, and 75+ matches 75. */
    private static String plain(String label) {
        return label.toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\p{N}]+", " ")
                .strip();
    }
}
