package io.epiloop.cli;

import io.epiloop.infer.ContactIndex;
import io.epiloop.infer.Inference;
import io.epiloop.scenario.DatedValues;
import io.epiloop.scenario.Table;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files that measure contacts. */
final class ContactOptions {
    /** No fraction of mobility is this large, and no series in percent stays below it. */
    private static final double SURELY_PERCENT = 3;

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

    void addTo(Inference inference, DeathOptions spelling) {
        if ((mobility == null && mobilitySheet != null)
                || (employment == null && employmentSheet != null)
                || (homeShare == null && homeShareSheet != null)) {
            throw Exit.badInput("a sheet is named for a file that is not given");
        }
        if (mobility == null || employment == null) {
            if (mobility != null || employment != null || homeShare != null || !bridge.isEmpty()) {
                throw Exit.badInput("measuring contacts takes both --mobility and --employment");
            }
            return;
        }
        NavigableMap<LocalDate, Double> jobs = series(
                employment,
                employmentSheet,
                "--employment-sheet",
                spelling.alike(employmentColumn, "--employment-column", List.of()));
        NavigableMap<LocalDate, Double> home = homeShare == null
                ? new TreeMap<>()
                : series(
                        homeShare,
                        homeShareSheet,
                        "--home-share-sheet",
                        spelling.alike(null, "a file of one column", List.of()));
        if (jobs.values().stream().anyMatch(count -> count <= 0)
                || home.values().stream().anyMatch(share -> share < 0 || share >= 1)) {
            throw Exit.badInput("employment must be above 0, and the share of work from home at least 0 and below 1");
        }
        inference.split(
                new ContactIndex.Sources(jobs, home, meanMobility(mobility, spelling), lagDays, baseline), bridge);
    }

    private static NavigableMap<LocalDate, Double> series(
            Path file, @Nullable String sheet, String sheetOption, DatedValues.Choices choices) {
        return InputFile.read(
                file, (bytes, notes) -> DatedValues.read(Table.read(bytes, sheet, sheetOption), choices, notes));
    }

    /** On the days that have all the columns. */
    private NavigableMap<LocalDate, Double> meanMobility(Path file, DeathOptions spelling) {
        return InputFile.read(file, (bytes, notes) -> {
            Table table = Table.read(bytes, mobilitySheet, "--mobility-sheet");
            List<String> names = mobilityColumns.isEmpty()
                    ? DatedValues.columns(table, "(?i).*(retail|grocery|transit).*")
                    : mobilityColumns;
            List<NavigableMap<LocalDate, Double>> parts = DatedValues.read(
                    table,
                    names.stream()
                            .map(name -> spelling.alike(name, "--mobility-column", mobilityRegions))
                            .toList(),
                    notes);
            boolean percent = parts.stream()
                    .flatMap(part -> part.values().stream())
                    .anyMatch(change -> Math.abs(change) > SURELY_PERCENT);
            NavigableMap<LocalDate, Double> means = new TreeMap<>();
            parts.stream()
                    .limit(1)
                    .flatMap(part -> part.keySet().stream())
                    .filter(date -> parts.stream().allMatch(part -> part.containsKey(date)))
                    .forEach(date -> means.put(
                            date,
                            parts.stream()
                                            .mapToDouble(part -> Objects.requireNonNull(part.get(date)))
                                            .average()
                                            .orElseThrow()
                                    / (percent ? 100 : 1)));
            if (means.isEmpty()) {
                throw Exit.badInput(file
                        + ": no day has retail, grocery or transit columns; name the columns with --mobility-column");
            }
            notes.accept(
                    "averaging " + String.join(", ", names) + ", as changes in " + (percent ? "percent" : "fractions"));
            return means;
        });
    }
}
