package io.epiloop.scenario.internal.reader;

import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.oneOf;

import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import java.util.List;

/** The keys that name a data file, and say how to read it. */
public final class FileKeys {
    public static final Key PATH =
            new Key("path", TEXT, REQUIRED, "The file's path, relative to the scenario's folder.");
    public static final Key COLUMN = new Key(
            "column",
            TEXT,
            inWords("for draws, the parameter's name; otherwise found from the file"),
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

    public static final Key TIME = new Key(
            "time",
            TEXT,
            inWords("found from the file"),
            "The column that holds days, or dates if the scenario has a start_date.");
    public static final Key DATE_ORDER = new Key(
            "date_order",
            oneOf(List.of("dmy", "mdy", "ymd")),
            inWords("found from the file"),
            "The order of day, month and year in the file's dates.");
    public static final Key TIME_UNIT =
            new Key("time_unit", NUMBER, byDefault(1), "The days in one unit of the file's time, such as 7 for weeks.");
    public static final Key TIME_ZERO = new Key(
            "time_zero",
            NUMBER,
            byDefault(0),
            "The value of the file's time column that is day 0, such as 1950 for decimal years.");

    private FileKeys() {}

    /** Dates have no unit and no zero, and numbers have no order of day and month. */
    public static void refuseUnusedTimeKeys(Field file, boolean hasDates) {
        for (Key key : hasDates ? List.of(TIME_UNIT, TIME_ZERO) : List.of(DATE_ORDER)) {
            if (file.get(key).isPresent()) {
                file.get(key)
                        .problem("has no effect, because the file's times are " + (hasDates ? "dates" : "numbers"));
            }
        }
    }
}
