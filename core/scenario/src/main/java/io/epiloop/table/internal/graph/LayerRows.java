package io.epiloop.table.internal.graph;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.TableMargins;
import io.epiloop.table.internal.Totals;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rows of one layer in an edge list that has a column of layers, without that column. */
final class LayerRows {
    private static final List<String> HEADERS = List.of("layer", "setting", "context", "location", "place", "type");
    private static final int MOST_TITLES = 10;

    private final List<Row> rows = new ArrayList<>();
    private final Row header;
    private final int column;

    /** How far the cells lie to the right of their names. R's write.table gives the row numbers no name. */
    private final int shift;

    private final Map<String, Long> rowsByLayer = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    LayerRows(Supplier<Stream<Row>> all, String wanted) {
        String layer = spelled(wanted);
        List<Row> first = all.get().limit(MOST_TITLES + 2).toList();
        header = first.stream()
                .filter(row -> row.filled() > 2 && columnIn(row) >= 0)
                .findFirst()
                .orElseThrow(() -> new InvalidScenarioException(
                        0, "no column is headed 'layer'; give it that header, or remove 'layer' from the graph"));
        column = columnIn(header);
        int below = first.indexOf(header) + 1;
        shift = below < first.size()
                        && first.get(below).cells().size() == header.cells().size() + 1
                        && first.get(below).get(0).equals("1")
                ? 1
                : 0;
        rows.add(without(header, column, 0));
        all.get().filter(this::isData).forEach(row -> {
            String own = layerOf(row);
            rowsByLayer.merge(own, 1L, Long::sum);
            if (own.equalsIgnoreCase(layer)) {
                rows.add(without(row, column + shift, shift));
            }
        });
        if (!rowsByLayer.containsKey(layer)) {
            throw new InvalidScenarioException(0, SpellingHints.unknown("layer", layer, rowsByLayer.keySet()));
        }
    }

    private static int columnIn(Row row) {
        return HEADERS.stream()
                .flatMapToInt(name -> IntStream.range(0, row.cells().size())
                        .filter(i -> row.get(i).toLowerCase(Locale.ROOT).matches("(.*[_. ])?" + name)))
                .findFirst()
                .orElse(-1);
    }

    /** Totals and notes are not. An edge that lacks its layer is, so that it gets its message. */
    private boolean isData(Row row) {
        if (row.line() <= header.line()
                || row.cells().equals(header.cells())
                || (row.line() == header.line() + 1 && TableMargins.isUnits(row))) {
            return false;
        }
        boolean hasLayer =
                column + shift < row.cells().size() && !row.get(column + shift).isEmpty();
        return (hasLayer && row.filled() > 2)
                || (!hasLayer
                        && row.filled() > 1
                        && !Totals.isTotalLabel(row.caption())
                        && !row.caption().endsWith(":"));
    }

    private String layerOf(Row row) {
        if (column + shift >= row.cells().size() || row.label(column + shift).isEmpty()) {
            throw new InvalidScenarioException(row.line(), "this edge has no layer; fill the cell, or remove the row");
        }
        return spelled(row.get(column + shift));
    }

    /** Spellings that differ in width or in a closing full stop are one layer. */
    private static String spelled(String layer) {
        String plain = EdgeCollector.withoutDecimals(Normalizer.normalize(layer, Normalizer.Form.NFKC));
        return plain.endsWith(".") ? plain.substring(0, plain.length() - 1) : plain;
    }

    Stream<Row> stream() {
        return rows.stream();
    }

    private static Row without(Row row, int column, int first) {
        return new Row(
                row.line(),
                IntStream.range(first, row.cells().size())
                        .filter(i -> i != column)
                        .mapToObj(row::get)
                        .toList());
    }

    String note() {
        return "rows by layer: "
                + DataTable.listed(rowsByLayer.entrySet().stream()
                        .map(each -> each.getKey() + " " + each.getValue())
                        .toList());
    }
}
