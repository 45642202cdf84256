package io.epiloop.scenario.internal.reader;

import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;

import io.epiloop.expression.TimeTable;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.strata.Strata;
import io.epiloop.table.internal.series.TimeTableFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Reads the entries of {@code model.tables} that name a file. The strata of one entry are read together, in one pass
 * over the file. The values stay in the file, which the resolved scenario pins.
 */
final class TableFiles {
    private static final Key COLUMN = new Key(
            FileKeys.COLUMN.name(),
            TEXT,
            inWords("the columns named for strata, the one named for the table, or the only one with numbers"),
            "The column that holds the values.");
    static final Section KEYS = new Section(
            TimeTableReader.TYPE,
            FileKeys.PATH,
            FileKeys.TIME,
            COLUMN,
            FileKeys.DATE_ORDER,
            FileKeys.TIME_UNIT,
            FileKeys.TIME_ZERO,
            FileKeys.DECIMAL,
            FileKeys.SHEET);

    /** Stands for a table whose file is not opened. Its values are NaN, so that it cannot pass for data. */
    private static final TimeTable UNREAD = new TimeTable(new double[] {0}, new double[] {Double.NaN}, false);

    /** The entries that have one name before their labels, and read the same file in the same way. */
    private static final class Group {
        final List<List<String>> strata = new ArrayList<>();
        Optional<TimeTableFile> file = Optional.empty();
        boolean isRead;
        boolean hasCoverageRemark;
    }

    private final Strata strata;
    private final Namespace names;
    private final Simulation simulation;
    private final Datasets datasets;
    private final Consumer<String> notes;
    private final Map<List<Object>, Group> groups = new HashMap<>();

    TableFiles(
            List<Field> tables,
            Strata strata,
            Namespace names,
            Simulation simulation,
            Datasets datasets,
            Consumer<String> notes) {
        this.strata = strata;
        this.names = names;
        this.simulation = simulation;
        this.datasets = datasets;
        this.notes = notes;
        tables.stream()
                .filter(TableFiles::namesAFile)
                .forEach(table -> group(table).strata.add(labels(table)));
    }

    static boolean namesAFile(Field table) {
        return table.get(FileKeys.PATH).isPresent();
    }

    TimeTable read(Field table, boolean isLinear) {
        Group group = group(table);
        if (!group.isRead) {
            group.isRead = true;
            group.file = open(table.allow(KEYS), group, isLinear);
        }
        double unit = names.number(table.get(FileKeys.TIME_UNIT), n -> n > 0, "above 0");
        double zero = names.number(table.get(FileKeys.TIME_ZERO));
        Optional<TimeTable> read = group.file.map(file -> file.tables().get(labels(table)));
        if (read.isEmpty() || Double.isNaN(unit + zero)) {
            return UNREAD;
        }
        TimeTable inDays = unit == 1 && zero == 0 ? read.get() : rescaled(read.get(), unit, zero);
        group.hasCoverageRemark = group.hasCoverageRemark || remarksOnCoverage(table, inDays);
        return inDays;
    }

    private Optional<TimeTableFile> open(Field table, Group group, boolean isLinear) {
        TimeTableFile.Reading reading = new TimeTableFile.Reading(
                stem(table),
                labels(table).stream()
                        .map(label -> Objects.requireNonNullElse(strata.dimensionOf(label), label))
                        .toList(),
                group.strata,
                isLinear,
                table.get(FileKeys.TIME).optionalText(),
                table.get(COLUMN).optionalText(),
                table.get(FileKeys.DECIMAL).optionalText(),
                table.get(FileKeys.SHEET).optionalText(),
                table.get(FileKeys.DATE_ORDER).optionalText(),
                simulation.startDate());
        Optional<TimeTableFile> file = datasets.read(
                table.get(FileKeys.PATH), reading, TimeTableFile.class, bytes -> TimeTableFile.read(bytes, reading));
        file.ifPresent(read -> {
            read.notes().forEach(note -> notes.accept("table " + stem(table) + ": " + note));
            FileKeys.refuseUnusedTimeKeys(table, read.hasDates());
        });
        return file;
    }

    private static TimeTable rescaled(TimeTable table, double unit, double zero) {
        return new TimeTable(
                table.days().map(time -> Simulation.snap((time - zero) * unit)).toArray(),
                table.days().map(table::at).toArray(),
                table.isLinear());
    }

    /** The last of a table's steps is taken to last as long as the one before it. */
    private boolean remarksOnCoverage(Field entry, TimeTable table) {
        double[] days = table.days().toArray();
        double first = days[0];
        double last = days[days.length - 1];
        double end = table.isLinear() || days.length == 1 ? last : 2 * last - days[days.length - 2];
        if (!(first > 0 || end < simulation.days())) {
            return false;
        }
        String spans = "the file covers days " + Numbers.text(first) + " to " + Numbers.text(last)
                + ", and the run days 0 to " + Numbers.text(simulation.days());
        if (first > simulation.days() || end < 0) {
            entry.problem(spans + "; check simulation.start_date, or time_zero and time_unit, or add a row for day 0");
        } else {
            notes.accept("table " + entry.name() + ": " + spans + "; outside its days, the nearest value holds");
        }
        return true;
    }

    private Group group(Field table) {
        List<Object> key = new ArrayList<>(List.of(stem(table), labels(table).size()));
        for (Field setting : table.entries()) {
            boolean isScale = setting.name().equals(FileKeys.TIME_UNIT.name())
                    || setting.name().equals(FileKeys.TIME_ZERO.name());
            key.add(setting.name());
            key.add(!isScale && setting.node() instanceof Node.Scalar scalar ? scalar.text() : "");
        }
        return groups.computeIfAbsent(key, absent -> new Group());
    }

    private static String stem(Field table) {
        return table.name().split("\\.", 2)[0];
    }

    private static List<String> labels(Field table) {
        return Arrays.stream(table.name().split("\\.", -1)).skip(1).toList();
    }
}
