package io.epiloop.scenario.internal.reader;

import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.oneOf;

import io.epiloop.scenario.internal.document.Key;
import java.util.List;

/** The keys that name a data file, and say how to read it. */
public final class FileKeys {
    public static final Key PATH = new Key("path", TEXT, REQUIRED, "The file, from the scenario's folder.");
    public static final Key COLUMN = new Key(
            "column",
            TEXT,
            inWords("the parameter's name for draws, and found from the file for strata"),
            "The column that holds the values.");
    public static final Key DECIMAL = new Key(
            "decimal",
            oneOf(List.of("point", "comma")),
            inWords("found from the file"),
            "The decimal mark of the file's numbers.");
    public static final Key SHEET = new Key(
            "sheet",
            TEXT,
            inWords("the only sheet with a table"),
            "The sheet of an xlsx workbook, by name or by position from 1.");

    private FileKeys() {}
}
