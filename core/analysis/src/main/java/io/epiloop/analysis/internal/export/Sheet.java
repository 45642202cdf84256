package io.epiloop.analysis.internal.export;

import io.epiloop.scenario.Numbers;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table for a CSV or Parquet file. Its rows are produced one at a time, so it may be larger than memory.
 *
 * @param missing what CSV has in a cell without a value
 */
public record Sheet(List<Column> columns, String missing, Rows rows) {
    private static final int CHARACTERS_AT_A_TIME = 1 << 13;

    Sheet(List<Column> columns, Rows rows) {
        this(columns, "", rows);
    }

    /** The cells of these types are, in order, String, Integer, Double and LocalDate. A cell without a value is null. */
    enum Type {
        TEXT,
        INTEGER,
        NUMBER,
        DATE
    }

    record Column(String name, Type type) {}

    interface Sink {
        /** The caller may use the array again. */
        void add(@Nullable Object... cells) throws IOException;
    }

    interface Rows {
        void emit(Sink sink) throws IOException;
    }

    /** The given columns, followed by a column of numbers for each name. */
    static List<Column> columns(List<Column> first, List<String> numbers) {
        return Stream.concat(first.stream(), numbers.stream().map(name -> new Column(name, Type.NUMBER)))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /**
     * Nothing needs quoting and no cell is a formula, because the scenario reader admits no name with a comma or a quote in
     * it, or with a sign at its start.
     */
    public void writeCsv(Writer out) throws IOException {
        out.write(columns.stream().map(Column::name).collect(Collectors.joining(",", "", "\n")));
        StringBuilder lines = new StringBuilder();
        rows.emit(cells -> {
            for (int i = 0; i < cells.length; i++) {
                if (!(cells[i] instanceof Double number)) {
                    lines.append(Objects.toString(cells[i], missing));
                } else if (number == number.intValue()) {
                    // Most cells of a large model are counts, which need no text of their own.
                    lines.append(number.intValue());
                } else {
                    lines.append(Numbers.text(number));
                }
                lines.append(i + 1 < cells.length ? ',' : '\n');
            }
            if (lines.length() >= CHARACTERS_AT_A_TIME) {
                out.append(lines);
                lines.setLength(0);
            }
        });
        out.append(lines);
    }
}
