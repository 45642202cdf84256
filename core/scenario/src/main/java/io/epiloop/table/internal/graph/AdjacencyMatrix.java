package io.epiloop.table.internal.graph;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.LocaleNumberParser;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Recognises an adjacency matrix, whose first columns would otherwise pass for a list of edges or contacts. */
final class AdjacencyMatrix {
    private AdjacencyMatrix() {}

    /**
     * Refuses a matrix, with or without a header and a column of names.
     *
     * @param isWhole whether the sample is the whole file
     */
    static void refuse(List<Row> sample, boolean isWhole) {
        for (int top = 0; top < Math.min(2, sample.size()); top++) {
            for (int left = 0; left < 2; left++) {
                if (isMatrix(sample.subList(top, sample.size()), left, isWhole)) {
                    throw refusal(sample.get(0).line());
                }
            }
        }
    }

    static InvalidScenarioException refusal(int line) {
        return new InvalidScenarioException(
                line, "this is an adjacency matrix; save it as a list of edges, or in Matrix Market format");
    }

    private static boolean isMatrix(List<Row> rows, int left, boolean isWhole) {
        int size = rows.size();
        int width = rows.get(0).cells().size();
        if (size < 3
                || (isWhole ? width - left != size : width - left < size)
                || rows.stream().anyMatch(row -> row.cells().size() != width)) {
            return false;
        }
        double[][] entries = rows.stream()
                .map(row -> row.cells().subList(left, left + size).stream()
                        .mapToDouble(LocaleNumberParser::plainNumber)
                        .toArray())
                .toArray(double[][]::new);
        if (Arrays.stream(entries).flatMapToDouble(Arrays::stream).anyMatch(Double::isNaN)) {
            return false;
        }
        boolean hasNoLoops = IntStream.range(0, size).allMatch(i -> entries[i][i] == 0);
        boolean isSymmetric = IntStream.range(0, size)
                .allMatch(i -> IntStream.range(0, i).allMatch(j -> entries[i][j] == entries[j][i]));
        // Three weighted edges are a square of numbers too, so that size needs both signs.
        return size == 3 ? hasNoLoops && isSymmetric : hasNoLoops || isSymmetric;
    }
}
