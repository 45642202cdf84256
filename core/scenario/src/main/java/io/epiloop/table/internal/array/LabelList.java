package io.epiloop.table.internal.array;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.TableMargins;
import io.epiloop.table.internal.Totals;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The labels of a dimension, from a column of a file and in the order in which they first stand there. A label is part
 * of a name, so "North East" becomes North_East and "75+" becomes 75plus. {@link LabelMatcher} matches these back to the
 * file's own spelling.
 */
public record LabelList(List<String> labels, List<String> notes) {
    private static final Pattern PLAIN = Pattern.compile("[A-Za-z0-9_]+");
    private static final Pattern OTHER = Pattern.compile("[^\\p{L}\\p{N}_]+");
    private static final int MOST_SHOWN = 3;

    /** What the scenario says about the file; null where it is silent. */
    public record Reading(
            String dimension,
            @Nullable String column,
            @Nullable String sheet) {}

    public static LabelList read(byte[] file, Reading reading) {
        String name = reading.column() == null ? reading.dimension() : reading.column();
        DataTable table =
                DataTable.readHeadedBy(name, file, reading.sheet()).orElseGet(() -> withNumbers(file, reading, name));
        if (reading.column() == null && table.header().stream().noneMatch(name::equalsIgnoreCase)) {
            throw new InvalidScenarioException(
                    0,
                    "no column is headed " + name + "; choose that of the labels with 'column': "
                            + table.names(table.columnsWhere(i -> true)));
        }
        int column = table.column(name, "column");
        List<Row> rows = entries(table, column);
        Map<String, Row> first = new LinkedHashMap<>();
        List<String> respelled = new ArrayList<>();
        for (Row row : rows) {
            String text = row.label(column);
            String label = spelled(text);
            if (label.isEmpty()) {
                throw new InvalidScenarioException(
                        row.line(), table.names(column) + " has no label here; fill the cell, or remove the row");
            }
            Row earlier = first.putIfAbsent(label, row);
            if (earlier == null && !label.equals(text)) {
                respelled.add("'" + text + "' as " + label);
            } else if (earlier != null && !earlier.get(column).equals(text)) {
                throw new InvalidScenarioException(
                        row.line(),
                        "'" + text + "' and '" + earlier.get(column) + "' on line " + earlier.line()
                                + " would both be the label " + label + "; spell them alike, or rename one");
            }
        }
        if (first.isEmpty()) {
            throw new InvalidScenarioException(0, table.names(column) + " holds no labels");
        }
        refuseTwins(first, column);
        if (first.size() < rows.size()) {
            table.note(rows.size() + " rows hold " + first.size() + " different labels");
        }
        if (!respelled.isEmpty()) {
            table.note("a label is letters, digits and '_', so write "
                    + String.join(", ", respelled.subList(0, Math.min(MOST_SHOWN, respelled.size())))
                    + (respelled.size() > MOST_SHOWN
                            ? ", and " + (respelled.size() - MOST_SHOWN) + " more alike"
                            : ""));
        }
        return new LabelList(List.copyOf(first.keySet()), table.notes());
    }

    /** The rows of a table of labels, without its totals and notes. */
    public static List<Row> entries(DataTable table, int column) {
        return table.without("totals", withoutNotes(table), row -> isTotal(row, column));
    }

    /** For a column that is given by its position, or a header that is one name short. */
    private static DataTable withNumbers(byte[] file, Reading reading, String name) {
        try {
            return DataTable.read(file, reading.sheet(), "'sheet'").withColumn(name);
        } catch (InvalidScenarioException e) {
            if (!e.problems().get(0).cause().equals(DataTable.NO_NUMBERS)) {
                throw e;
            }
            throw new InvalidScenarioException(
                    0,
                    "no row with the header " + name + " has labels below it; write that header above them or name"
                            + " theirs with 'column', and put quotes round a label that holds a comma");
        }
    }

    /** A row with one text alone is a footnote, unless fuller rows follow it. Then it is a stratum that lacks its values. */
    private static List<Row> withoutNotes(DataTable table) {
        int lastFull = table.rows().stream()
                .filter(row -> row.filled() > 1)
                .mapToInt(Row::line)
                .max()
                .orElse(Integer.MAX_VALUE);
        return table.without(
                "notes",
                table.rows(),
                row -> row.line() > lastFull
                        && TableMargins.isNote(row, table.header().size()));
    }

    private static boolean isTotal(Row row, int column) {
        return Totals.isTotalLabel(row.get(column).isEmpty() ? row.caption() : row.get(column));
    }

    /** "North" and "north", or 1001 and 01001, are most likely one stratum that was typed in two ways. */
    private static void refuseTwins(Map<String, Row> first, int column) {
        Map<String, Row> seen = new LinkedHashMap<>();
        first.forEach((label, row) -> {
            String key = label.toLowerCase(Locale.ROOT);
            int start = 0;
            while (start < key.length() - 1 && key.charAt(start) == '0') {
                start++;
            }
            Row twin = seen.putIfAbsent(key.substring(start), row);
            if (twin != null) {
                throw new InvalidScenarioException(
                        row.line(),
                        "'" + row.get(column) + "' and '" + twin.get(column) + "' on line " + twin.line()
                                + " differ only in case or leading zeros; spell them alike, or rename one");
            }
        });
    }

    public static String spelled(String text) {
        if (PLAIN.matcher(text).matches()) {
            return text;
        }
        String words = Normalizer.normalize(text, Normalizer.Form.NFC)
                .replaceFirst("^(\\d+)\\.0+$", "$1")
                .replaceAll("(?<=\\d) ?\\+", "plus")
                .replaceAll("<(?!=)", "under ")
                .replaceAll("\\p{M}", "");
        return OTHER.matcher(words).replaceAll(" ").strip().replace(' ', '_');
    }
}
