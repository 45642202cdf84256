package io.epiloop.scenario.internal.reader.network;

import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.either;
import static io.epiloop.scenario.internal.document.ValueType.listOf;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.table.internal.array.StrataIndex;
import io.epiloop.table.internal.array.StrataTable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads the contact matrix of a graph of {@code type: mixing}. */
final class MixingReader {
    private static final Section FILE_KEYS =
            new Section(FileKeys.PATH, FileKeys.COLUMN, FileKeys.DECIMAL, FileKeys.SHEET);

    static final Key MATRIX = new Key(
            "matrix",
            either(listOf(listOf(NUMBER)), FILE_KEYS),
            REQUIRED,
            "In each row, the daily contacts that one person of a group has with each group.");

    private MixingReader() {}

    /** Row by row; NaN where it cannot be read. */
    static List<Double> read(
            Field matrix, List<String> groups, Namespace names, Datasets datasets, Consumer<String> notes) {
        int size = groups.size();
        if (size == 0) {
            matrix.problem("is a matrix over groups, and the model has none; add 'groups' to it");
            return List.of();
        }
        List<Double> cells = matrix.node() instanceof Node.Mapping
                ? fromFile(matrix, groups, datasets, notes)
                : written(matrix, groups, names);
        if (cells.stream().anyMatch(cell -> cell < 0) || cells.stream().allMatch(cell -> cell == 0)) {
            matrix.problem("contacts are 0 or more, and some must be above 0");
        }
        return cells;
    }

    private static List<Double> written(Field matrix, List<String> groups, Namespace names) {
        List<List<Field>> rows = matrix.items().stream().map(Field::items).toList();
        if (rows.size() != groups.size() || rows.stream().anyMatch(row -> row.size() != groups.size())) {
            matrix.problem("needs a row and a column for each of " + String.join(", ", groups));
            return unknown(groups);
        }
        return rows.stream().flatMap(List::stream).map(names::number).toList();
    }

    private static List<Double> fromFile(Field file, List<String> groups, Datasets datasets, Consumer<String> notes) {
        StrataTable.Reading reading = new StrataTable.Reading(
                List.of(new StrataIndex("group", groups), new StrataIndex("group2", groups)),
                file.allow(FILE_KEYS).get(FileKeys.COLUMN).optionalText(),
                file.get(FileKeys.DECIMAL).optionalText(),
                file.get(FileKeys.SHEET).optionalText());
        Optional<StrataTable> table = datasets.read(
                file.get(FileKeys.PATH), reading, StrataTable.class, bytes -> StrataTable.read(bytes, reading));
        table.ifPresent(found -> found.notes().forEach(notes));
        return table.map(found -> Arrays.stream(found.values()).boxed().toList())
                .orElse(unknown(groups));
    }

    private static List<Double> unknown(List<String> groups) {
        return Collections.nCopies(groups.size() * groups.size(), Double.NaN);
    }
}
