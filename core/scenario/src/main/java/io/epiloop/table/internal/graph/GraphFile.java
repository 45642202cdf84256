package io.epiloop.table.internal.graph;

import io.epiloop.scenario.EdgeList;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.network.ContactFile;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.FilePacking;
import io.epiloop.table.internal.MatrixMarket;
import io.epiloop.table.internal.Workbook;
import io.epiloop.table.internal.graph.EdgeCollector.Repeats;
import io.epiloop.table.internal.graph.EdgeListReader.Layout;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads a graph file in whichever format its content shows it to be. */
public final class GraphFile {
    private GraphFile() {}

    /** Throws an {@link InvalidScenarioException} whose lines are those of this file. */
    public static EdgeList read(byte[] file, Layout layout) {
        return withIds(file, layout).edges();
    }

    /** As {@link #read}, with the people's ids and any times. */
    public static ContactFile withIds(byte[] file, Layout layout) {
        byte[] bytes = FilePacking.gunzipped(file);
        if (FilePacking.isWorkbook(bytes, layout.sheet(), "'sheet'")) {
            Workbook workbook = Workbook.read(bytes, layout.sheet(), "'sheet'");
            return list(() -> workbook.rows().stream().map(Row::trimmed), layout, false, workbook.notes());
        }
        boolean isXml = XmlGraph.recognises(bytes);
        if (!isXml && !MatrixMarket.recognises(bytes)) {
            GraphTextRows text = new GraphTextRows(bytes);
            return list(text::rows, layout, text.hasDecimalCommas(), List.of());
        }
        if (layout.layer() != null || layout.keepsTimes()) {
            throw new InvalidScenarioException(
                    0,
                    "'layer' and 'replay' need a list of edges or contacts; save it as one, or give each layer its own file");
        }
        if (layout.hasHeader() != null || Boolean.TRUE.equals(layout.isTimed())) {
            throw new InvalidScenarioException(
                    0, "this file says itself what it holds; remove 'header' and 'format' from the graph");
        }
        return isXml ? XmlGraph.read(bytes) : adjacency(new MatrixMarket(bytes));
    }

    private static ContactFile list(
            Supplier<Stream<Row>> rows, Layout layout, boolean hasDecimalCommas, List<String> notes) {
        if (layout.layer() == null) {
            return new EdgeListReader(new EdgeRows(rows, layout), layout, hasDecimalCommas).read(notes);
        }
        LayerRows own = new LayerRows(rows, layout.layer());
        Layout headed = new Layout(layout.isTimed(), true, layout.sheet(), null, layout.keepsTimes());
        return list(
                own::stream,
                headed,
                hasDecimalCommas,
                Stream.concat(notes.stream(), Stream.of(own.note())).toList());
    }

    /** Each row is a person, whose id is its number from 1. */
    private static ContactFile adjacency(MatrixMarket matrix) {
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
