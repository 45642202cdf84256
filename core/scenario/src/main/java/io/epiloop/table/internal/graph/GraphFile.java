package io.epiloop.table.internal.graph;

import io.epiloop.scenario.EdgeList;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.Numbers;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.FilePacking;
import io.epiloop.table.internal.MatrixMarket;
import io.epiloop.table.internal.Workbook;
import io.epiloop.table.internal.graph.EdgeCollector.Repeats;
import io.epiloop.table.internal.graph.EdgeListReader.Layout;
import java.util.List;

/** Reads a graph file in whichever format its content shows it to be. */
public final class GraphFile {
    private GraphFile() {}

    /** Throws an {@link InvalidScenarioException} whose lines are those of this file. */
    public static EdgeList read(byte[] file, Layout layout) {
        byte[] bytes = FilePacking.gunzipped(file);
        if (FilePacking.isWorkbook(bytes, layout.sheet(), "'sheet'")) {
            Workbook workbook = Workbook.read(bytes, layout.sheet(), "'sheet'");
            EdgeRows rows = new EdgeRows(() -> workbook.rows().stream().map(Row::trimmed), layout);
            return new EdgeListReader(rows, layout, false).read(workbook.notes());
        }
        boolean isXml = XmlGraph.recognises(bytes);
        if (!isXml && !MatrixMarket.recognises(bytes)) {
            GraphTextRows text = new GraphTextRows(bytes);
            return new EdgeListReader(new EdgeRows(text::rows, layout), layout, text.hasDecimalCommas())
                    .read(List.of());
        }
        if (layout.hasHeader() != null || Boolean.TRUE.equals(layout.isTimed())) {
            throw new InvalidScenarioException(
                    0, "this file says itself what it holds; remove 'header' and 'format' from the graph");
        }
        return isXml ? XmlGraph.read(bytes) : adjacency(new MatrixMarket(bytes));
    }

    /** Each row is a person, whose id is its number from 1. */
    private static EdgeList adjacency(MatrixMarket matrix) {
        if (matrix.rows() != matrix.columns() || matrix.isSkew()) {
            throw new InvalidScenarioException(
                    0,
                    "a graph's matrix is square and not skew-symmetric, and this has " + matrix.rows() + " rows and "
                            + matrix.columns() + " columns");
        }
        Limit.POPULATION.enforce(0, matrix.rows());
        EdgeCollector edges = new EdgeCollector();
        matrix.read((line, row, column, weight) -> {
            if (!EdgeCollector.isWeight(weight)) {
                throw new InvalidScenarioException(line, EdgeCollector.badWeight(Numbers.text(weight)));
            }
            if (weight > 0 || !matrix.isArray()) {
                Repeats repeats = matrix.isPattern() ? Repeats.DROPPED : Repeats.LARGEST_WEIGHT_KEPT;
                edges.add(line, Integer.toString(row + 1), Integer.toString(column + 1), weight, repeats);
            }
        });
        return edges.finishNumbered(
                matrix.rows(),
                matrix.isPattern() ? "" : ", weighted",
                matrix.isGeneral() ? List.of(EdgeCollector.UNDIRECTED) : List.of());
    }
}
