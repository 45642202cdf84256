package io.epiloop.scenario.internal.reader.output;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.EXPRESSION;
import static io.epiloop.scenario.internal.document.ValueType.FLAG;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.either;
import static io.epiloop.scenario.internal.document.ValueType.listOf;
import static io.epiloop.scenario.internal.document.ValueType.named;
import static io.epiloop.scenario.internal.document.ValueType.oneOf;

import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.reader.FileKeys;
import java.util.Map;

/** The keys of {@code outputs.hub}, which {@link HubReader} and {@link HubTasks} read. */
final class HubKeys {
    static final Map<String, String> POINT_ESTIMATES = Map.of("mean", "mean", "median", "median");

    /** These may stand under the hub, for all its targets, or under one quantity. */
    static final Section ROW_KEYS = new Section();

    static final Key HORIZONS = ROW_KEYS.add(
            "horizons", listOf(NUMBER), inWords("every whole week from 1"), "The horizons to write, in weeks.");
    static final Key POINTS =
            ROW_KEYS.add("points", listOf(oneOf(POINT_ESTIMATES.keySet())), OPTIONAL, "The point estimates to write.");
    static final Key QUANTILES = ROW_KEYS.add(
            "quantiles", listOf(NUMBER), inWords("the 23 standard levels"), "The levels of the quantiles to write.");
    static final Key SAMPLES =
            ROW_KEYS.add("samples", NUMBER, byDefault(100), "How many replicates are written as samples, at most.");
    static final Key MIN_SAMPLES =
            ROW_KEYS.add("min_samples", NUMBER, byDefault(0), "The fewest samples that the hub accepts.");
    static final Key MIN = ROW_KEYS.add("min", NUMBER, OPTIONAL, "The lowest value that the hub accepts.");
    static final Key MAX = ROW_KEYS.add("max", NUMBER, OPTIONAL, "The highest value that the hub accepts.");
    static final Key WHOLE =
            ROW_KEYS.add("whole", FLAG, byDefault(false), "Whether values are rounded to whole numbers.");

    static final Section QUANTITY_KEYS = new Section();
    static final Key OF = QUANTITY_KEYS.add(
            "of",
            EXPRESSION,
            REQUIRED,
            "The quantity to write. Its seven daily values are added up for each week, unless new or at_end is true.");
    static final Key NEW =
            QUANTITY_KEYS.add("new", FLAG, byDefault(false), "Whether to write the quantity's increase over the week.");
    static final Key AT_END = QUANTITY_KEYS.add(
            "at_end", FLAG, byDefault(false), "Whether to write the quantity's value when the week is over.");
    static final Key VALUES =
            QUANTITY_KEYS.add("values", named(TEXT), OPTIONAL, "The text of each task column, by the column's name.");

    static final Section TASKS_KEYS = new Section(FileKeys.PATH);

    static final Section KEYS = new Section(VALUES);
    static final Key LOCATION =
            KEYS.add("location", TEXT, OPTIONAL, "The text of the location column, unless values gives it.");
    static final Key TARGETS = KEYS.add(
            "targets",
            named(either(QUANTITY_KEYS, listOf(QUANTITY_KEYS))),
            REQUIRED,
            "Each target by the hub's name for it, with one quantity or a list of them.");
    static final Key COLUMNS = KEYS.add(
            "columns",
            either(listOf(TEXT), named(oneOf(HubColumns.CONTENTS.keySet()))),
            inWords("the standard columns"),
            "The task columns: a list of names, or a mapping from each name to what it holds.");
    static final Key ORIGIN_DATE = KEYS.add(
            "origin_date",
            NUMBER,
            inWords("day 0, or with tasks the round's date"),
            "The date from which the hub counts its horizons.");
    static final Key FIRST_WEEK_ENDS = KEYS.add(
            "first_week_ends",
            NUMBER,
            inWords("six days after origin_date, or what tasks implies"),
            "The last day of the week at horizon 1.");
    static final Key TASKS = KEYS.add(
            "tasks",
            either(TEXT, TASKS_KEYS),
            OPTIONAL,
            "The path of the hub's tasks.json. That file decides the columns and rows.");
    static final Key ROUND = KEYS.add(
            "round", TEXT, inWords("the only round, or that of origin_date"), "The round of tasks to submit to.");

    static {
        QUANTITY_KEYS.include(ROW_KEYS.keys());
        KEYS.include(ROW_KEYS.keys());
    }

    private HubKeys() {}
}
