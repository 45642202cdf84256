package io.epiloop.cli;

import io.epiloop.infer.ContactIndex;
import io.epiloop.infer.Inference;
import io.epiloop.infer.internal.ContactData;
import io.epiloop.scenario.DatedValues;
import io.epiloop.scenario.Table;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code infer} that name the files of mobility, employment and work from home. */
final class ContactFileOptions {
    @Option(
            names = "--mobility",
            paramLabel = "FILE",
            description = "Daily changes in mobility, as fractions or percentages.")
    private @Nullable Path mobility;

    @Option(names = "--mobility-sheet", paramLabel = "NAME", description = "Its sheet, if it is a workbook.")
    private @Nullable String mobilitySheet;

    @Option(
            names = "--mobility-column",
            paramLabel = "NAME",
            description = "A column to average; may be repeated (default: retail, grocery and transit).")
    private List<String> mobilityColumns = new ArrayList<>();

    @Option(names = "--mobility-region", paramLabel = "TEXT", description = "As --region, for the mobility file.")
    private List<String> mobilityRegions = new ArrayList<>();

    @Option(
            names = "--mobility-lag",
            paramLabel = "DAYS",
            description = "Date its rows earlier: 3 centres trailing 7-day means (default: 0).")
    private int lagDays;

    @Option(names = "--employment", paramLabel = "FILE", description = "Employment by month or by day.")
    private @Nullable Path employment;

    @Option(names = "--employment-sheet", paramLabel = "NAME", description = "Its sheet.")
    private @Nullable String employmentSheet;

    @Option(names = "--employment-column", paramLabel = "NAME", description = "Its column.")
    private @Nullable String employmentColumn;

    @Option(names = "--home-share", paramLabel = "FILE", description = "The share of work done from home, by date.")
    private @Nullable Path homeShare;

    @Option(names = "--home-share-sheet", paramLabel = "NAME", description = "Its sheet.")
    private @Nullable String homeShareSheet;

    @Option(
            names = "--baseline",
            paramLabel = "DATE",
            description = "The day on which contacts are 1 (default: 2020-02-15).")
    private LocalDate baseline = LocalDate.of(2020, 2, 15);

    @Option(
            names = "--bridge",
            paramLabel = "DATE",
            split = ",",
            description = "Two dates between which employment and social life go smoothly instead.")
    private List<LocalDate> bridge = new ArrayList<>();

    void addTo(Inference inference, DeathFileOptions deaths) {
        if ((mobility == null && mobilitySheet != null)
                || (employment == null && employmentSheet != null)
                || (homeShare == null && homeShareSheet != null)) {
            throw CommandFailure.badInput("a sheet is named for a file that is not given");
        }
        if (mobility == null || employment == null) {
            if (mobility != null || employment != null || homeShare != null || !bridge.isEmpty()) {
                throw CommandFailure.badInput("measuring contacts takes both --mobility and --employment");
            }
            return;
        }
        NavigableMap<LocalDate, Double> jobs = series(
                employment,
                employmentSheet,
                "--employment-sheet",
                deaths.choicesFor(employmentColumn, "--employment-column", List.of()));
        NavigableMap<LocalDate, Double> home = homeShare == null
                ? new TreeMap<>()
                : series(
                        homeShare,
                        homeShareSheet,
                        "--home-share-sheet",
                        deaths.choicesFor(null, "a file of one column", List.of()));
        ContactData.check(jobs, home);
        inference.split(
                new ContactIndex.Sources(jobs, home, meanMobility(mobility, deaths), lagDays, baseline), bridge);
    }

    private static NavigableMap<LocalDate, Double> series(
            Path file, @Nullable String sheet, String sheetOption, DatedValues.Choices choices) {
        return InputFile.read(
                file, (bytes, notes) -> DatedValues.read(Table.read(bytes, sheet, sheetOption), choices, notes));
    }

    private NavigableMap<LocalDate, Double> meanMobility(Path file, DeathFileOptions deaths) {
        return InputFile.read(file, (bytes, notes) -> {
            Table table = Table.read(bytes, mobilitySheet, "--mobility-sheet");
            NavigableMap<LocalDate, Double> means = ContactData.meanMobility(
                    table,
                    mobilityColumns,
                    name -> deaths.choicesFor(name, "--mobility-column", mobilityRegions),
                    notes);
            if (means.isEmpty()) {
                throw CommandFailure.badInput(file
                        + ": no day has retail, grocery or transit columns; name the columns with --mobility-column");
            }
            return means;
        });
    }
}
