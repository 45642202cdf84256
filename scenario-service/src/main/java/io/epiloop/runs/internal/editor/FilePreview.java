package io.epiloop.runs.internal.editor;

import io.epiloop.scenario.EdgeList;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.network.ContactFile;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.FilePacking;
import io.epiloop.table.internal.MatrixMarket;
import io.epiloop.table.internal.TextDecoder;
import io.epiloop.table.internal.graph.EdgeListReader;
import io.epiloop.table.internal.graph.GraphFile;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a data file is read: by the same code as in a run, with the keys that the scenario gives beside its path.
 *
 * @param rows the first few, with numbers and dates as they were understood
 * @param notes what was left out or assumed
 * @param problem why the file, or a part of it, could not be read; empty if it could
 */
record FilePreview(String summary, List<Column> columns, List<List<String>> rows, List<String> notes, String problem) {
    /** @param content what it holds, such as "numbers from 3 to 90" */
    record Column(String name, String content) {}

    /** The section that names the file, such as {@code graph}, and its keys. */
    record Reading(String section, Map<String, String> keys) {
        static Reading of(Field owner) {
            Map<String, String> keys = new HashMap<>();
            for (Field entry : owner.entries()) {
                if (entry.node() instanceof Node.Scalar scalar) {
                    keys.put(entry.name(), scalar.text().strip());
                }
            }
            return new Reading(owner.name(), keys);
        }

        @Nullable
        String get(Key key) {
            return keys.get(key.name());
        }

        /** Null if the key is not given. */
        @Nullable
        Boolean is(String key, String value) {
            return keys.containsKey(key) ? value.equalsIgnoreCase(keys.get(key)) : null;
        }
    }

    static final int ROWS = 6;
    private static final int LONGEST_LINE = 120;
    private static final Pattern JSON_OR_XML = Pattern.compile("\\{\\s*\"|<(\\?xml|graphml|gexf)");

    static FilePreview of(byte[] file, Reading reading) {
        try {
            if (reading.section().equals("graph")) {
                return graph(file, reading);
            }
            byte[] bytes = FilePacking.gunzipped(file);
            if (MatrixMarket.recognises(bytes)) {
                MatrixMarket matrix = new MatrixMarket(bytes);
                return lines(
                        file,
                        "A matrix of " + count(matrix.rows(), "row") + " and " + count(matrix.columns(), "column"),
                        "");
            }
            return JSON_OR_XML.matcher(TextDecoder.opening(bytes)).lookingAt()
                    ? lines(file, "Text that is no table", "")
                    : TablePreview.of(table(file, reading), reading);
        } catch (InvalidScenarioException e) {
            return lines(file, "Not read", e.problems().get(0).toString());
        }
    }

    /** A list of names has no number, and is found by its column. */
    private static DataTable table(byte[] file, Reading reading) {
        String sheet = reading.get(FileKeys.SHEET);
        String column = reading.get(FileKeys.COLUMN);
        try {
            DataTable table = DataTable.read(file, sheet, "'sheet'");
            return column == null ? table : table.withColumn(column);
        } catch (InvalidScenarioException e) {
            String heading = column != null
                    ? column
                    : reading.keys().getOrDefault("id", reading.section().equals("people") ? "id" : reading.section());
            return (heading.isEmpty() ? Optional.<DataTable>empty() : DataTable.readHeadedBy(heading, file, sheet))
                    .orElseThrow(() -> e);
        }
    }

    private static FilePreview graph(byte[] file, Reading reading) {
        boolean replays = Boolean.TRUE.equals(reading.is("replay", "true"));
        ContactFile contacts = GraphFile.withIds(
                file,
                new EdgeListReader.Layout(
                        replays ? Boolean.TRUE : reading.is("format", "contacts"),
                        reading.is("header", "true"),
                        reading.get(FileKeys.SHEET),
                        reading.keys().get("layer"),
                        replays));
        EdgeList edges = contacts.edges();
        return new FilePreview(
                String.format(
                        Locale.ROOT,
                        "A graph of %,d people and %s",
                        edges.people(),
                        count(edges.from().length, "edge")),
                Stream.of("person", "person", "weight")
                        .map(name -> new Column(name, ""))
                        .toList(),
                IntStream.range(0, Math.min(ROWS, edges.from().length))
                        .mapToObj(i -> List.of(
                                contacts.ids().get(edges.from()[i]),
                                contacts.ids().get(edges.to()[i]),
                                i < edges.weights().length ? Numbers.text(edges.weights()[i]) : "1"))
                        .toList(),
                edges.notes(),
                "");
    }

    /** With the start of the file as it is, if it is text. */
    private static FilePreview lines(byte[] file, String summary, String problem) {
        List<List<String>> lines;
        try {
            lines = TextDecoder.decodeData(FilePacking.gunzipped(file))
                    .lines()
                    .limit(ROWS)
                    .map(line -> List.of(cut(line)))
                    .toList();
        } catch (InvalidScenarioException e) {
            lines = List.of();
        }
        return new FilePreview(summary, List.of(new Column("first lines", "")), lines, List.of(), problem);
    }

    static String cut(String text) {
        return text.length() > LONGEST_LINE ? text.substring(0, LONGEST_LINE) + "…" : text;
    }

    static String count(long number, String thing) {
        return String.format(Locale.ROOT, "%,d %s%s", number, thing, number == 1 ? "" : "s");
    }
}
