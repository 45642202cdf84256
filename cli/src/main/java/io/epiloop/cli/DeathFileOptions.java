package io.epiloop.cli;

import io.epiloop.scenario.DailyCounts;
import io.epiloop.scenario.DatedValues;
import io.epiloop.scenario.Table;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options of {@code infer} that name the file of deaths, and say how to read it where its layout is ambiguous. */
@SuppressWarnings("NullAway.Init")
final class DeathFileOptions {
    private static final String DEATH_COLUMN_NAMES =
            "(?iu).*(death|dead|died|decedut|decess|décès|deces|todes|tote|verstorben|muert|fallec|defunc|[oó]bito|overled).*";

    @Parameters(
            paramLabel = "FILE",
            description = "Deaths by date, daily or cumulative, as an agency or a spreadsheet wrote them.")
    private Path file;

    @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of an xlsx workbook, by name or position.")
    private @Nullable String sheet;

    @Option(names = "--column", paramLabel = "NAME", description = "The column of deaths, by name or position.")
    private @Nullable String column;

    @Option(names = "--date-column", paramLabel = "NAME", description = "The column of dates.")
    private @Nullable String dateColumn;

    @Option(
            names = "--region",
            paramLabel = "TEXT",
            description = "Take the rows with this text, or COLUMN=TEXT; may be repeated.")
    private List<String> regions = new ArrayList<>();

    @Option(names = "--sum", description = "Add up the rows of each date, such as provinces.")
    private boolean sum;

    @Option(
            names = "--keep-totals",
            description = "With --sum, also add a row that looks like the total of the others.")
    private boolean keepsTotals;

    @Option(names = "--counts", paramLabel = "KIND", description = "daily or cumulative.")
    private DailyCounts.@Nullable Kind kind;

    @Option(
            names = "--gaps",
            paramLabel = "HOW",
            description = "What a missing day means: zero, or spread for one that the next report covers.")
    private DailyCounts.@Nullable Gaps gaps;

    @Option(names = "--date-order", paramLabel = "ORDER", description = "dmy, mdy or ymd.")
    private @Nullable String dateOrder;

    @Option(names = "--weeks", paramLabel = "SYSTEM", description = "How weeks are numbered: iso or mmwr.")
    private @Nullable String weeks;

    @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma.")
    private @Nullable String decimal;

    @Option(names = "--until", paramLabel = "DATE", description = "Leave out the reports after this date.")
    private LocalDate until = LocalDate.MAX;

    DailyCounts read() {
        if (keepsTotals && !sum) {
            throw CommandFailure.badInput("--keep-totals has no effect without --sum");
        }
        return InputFile.read(file, (bytes, notes) -> {
            Table table = Table.read(bytes, sheet, "--sheet");
            DatedValues.Choices choices = new DatedValues.Choices(
                    column,
                    "--column",
                    DEATH_COLUMN_NAMES,
                    true,
                    dateColumn,
                    regions,
                    sum,
                    dateOrder,
                    decimal,
                    weeks,
                    keepsTotals);
            NavigableMap<LocalDate, Double> reports = DatedValues.read(table, choices, notes);
            if (until.isBefore(reports.firstKey())) {
                throw CommandFailure.badInput("--until is before the first report, of " + reports.firstKey());
            }
            return DailyCounts.of(
                    reports.headMap(until, true), DatedValues.valueName(table, choices), kind, gaps, notes);
        });
    }

    /**
     * The choices for reading another file of the same command. The options for dates and numbers apply to all its
     * files.
     */
    DatedValues.Choices choicesFor(@Nullable String itsColumn, String option, List<String> itsRegions) {
        return new DatedValues.Choices(
                itsColumn, option, "(?!)", false, null, itsRegions, false, dateOrder, decimal, weeks, false);
    }
}
