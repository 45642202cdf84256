package io.epiloop.scenario.internal.reader.fit;

import io.epiloop.expression.TimeTable;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.strata.Strata;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.series.TimeTableFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads the column of each observation. The strata of one observation are read together, in one pass over their file. */
final class ObservationFiles {
    /** The days of all rows of the file, and the value in each, or NaN. */
    record Column(double[] days, double[] values) {}

    private record Content(Map<List<String>, TimeTableFile> byStratum) {}

    private final Field fit;
    private final Strata strata;
    private final Namespace names;
    private final Simulation simulation;
    private final Datasets datasets;
    private final Consumer<String> notes;
    private final Map<List<Object>, List<List<String>>> strataByGroup = new HashMap<>();
    private final Map<List<Object>, Optional<Content>> contentByGroup = new HashMap<>();

    ObservationFiles(
            Field fit,
            Strata strata,
            Namespace names,
            Simulation simulation,
            Datasets datasets,
            Consumer<String> notes) {
        this.fit = fit;
        this.strata = strata;
        this.names = names;
        this.simulation = simulation;
        this.datasets = datasets;
        this.notes = notes;
        for (Field observation : fit.get(FitKeys.OBSERVATIONS).entries()) {
            strataByGroup
                    .computeIfAbsent(group(observation), key -> new ArrayList<>())
                    .add(labels(observation));
        }
    }

    /** Empty if there is a problem, or if files are not opened here. */
    Optional<Column> read(Field observation) {
        Field file = fileOf(observation).allow(FitKeys.FILE_KEYS);
        if (!file.isPresent()) {
            fit.problem("name the file of observations, as in data: {path: cases.csv}");
            return Optional.empty();
        }
        double unit = names.number(file.get(FileKeys.TIME_UNIT), n -> n > 0, "above 0");
        double zero = names.number(file.get(FileKeys.TIME_ZERO));
        return contentByGroup
                .computeIfAbsent(group(observation), group -> open(observation, file))
                .map(content -> content.byStratum().get(labels(observation)))
                .filter(read -> !Double.isNaN(unit + zero))
                .map(read -> {
                    TimeTable table = read.tables()
                            .getOrDefault(labels(observation), read.tables().get(List.<String>of()));
                    double[] observed = Objects.requireNonNull(table).days().toArray();
                    return new Column(
                            Arrays.stream(read.times())
                                    .map(time -> Simulation.snap((time - zero) * unit))
                                    .toArray(),
                            Arrays.stream(read.times())
                                    .map(time -> Arrays.binarySearch(observed, time) >= 0 ? table.at(time) : Double.NaN)
                                    .toArray());
                });
    }

    private Optional<Content> open(Field observation, Field file) {
        List<List<String>> all = Objects.requireNonNull(strataByGroup.get(group(observation)));
        String stem = stem(observation);
        String named = observation.get(FitKeys.COLUMN).optionalText();
        TimeTableFile.Reading reading = new TimeTableFile.Reading(
                stem,
                labels(observation).stream().map(strata::dimensionOf).toList(),
                all,
                false,
                file.get(FileKeys.TIME).optionalText(),
                named == null && labels(observation).isEmpty() ? stem : named,
                file.get(FileKeys.DECIMAL).optionalText(),
                file.get(FileKeys.SHEET).optionalText(),
                file.get(FileKeys.DATE_ORDER).optionalText(),
                simulation.startDate());
        Optional<Content> content = datasets.read(
                file.get(FileKeys.PATH),
                List.of(FitKeys.FIT.name(), reading),
                Content.class,
                bytes -> parse(bytes, reading));
        content.map(each -> each.byStratum().get(all.get(0))).ifPresent(read -> {
            read.notes().forEach(note -> notes.accept("observation " + stem + ": " + note));
            FileKeys.refuseUnusedTimeKeys(file, read.hasDates());
        });
        return content;
    }

    /** A column may have the whole name of one stratum's observation, such as {@code cases.north}. */
    private static Content parse(byte[] bytes, TimeTableFile.Reading reading) {
        Function<List<String>, String> wholeName = labels -> reading.name() + "." + String.join(".", labels);
        boolean hasOwnColumns = reading.column() == null
                && DataTable.read(bytes, reading.sheet(), "'sheet'").header().stream()
                        .anyMatch(wholeName.apply(reading.strata().get(0))::equalsIgnoreCase);
        Map<List<String>, TimeTableFile> byStratum = new HashMap<>();
        if (hasOwnColumns) {
            reading.strata()
                    .forEach(labels -> byStratum.put(
                            labels, TimeTableFile.read(bytes, reading.ofOneColumn(wholeName.apply(labels)))));
            return new Content(byStratum);
        }
        TimeTableFile shared = TimeTableFile.read(bytes, reading);
        if (shared.repeatsValues()) {
            throw new InvalidScenarioException(
                    0,
                    "several strata of " + reading.name()
                            + " would be fitted to the same values; give the file a column of"
                            + " their labels, or a column for each, or observe their total");
        }
        reading.strata().forEach(labels -> byStratum.put(labels, shared));
        return new Content(byStratum);
    }

    private Field fileOf(Field observation) {
        return (observation.get(FitKeys.DATA).isPresent() ? observation : fit).get(FitKeys.DATA);
    }

    private List<Object> group(Field observation) {
        List<Object> key =
                new ArrayList<>(List.of(stem(observation), labels(observation).size()));
        Stream.concat(Stream.of(observation.get(FitKeys.COLUMN)), fileOf(observation).entries().stream())
                .forEach(setting -> key.add(
                        setting.name() + (setting.node() instanceof Node.Scalar scalar ? "=" + scalar.text() : "")));
        return key;
    }

    private String stem(Field observation) {
        return labels(observation).isEmpty() ? observation.name() : Strata.stem(observation.name());
    }

    /** None if a dot in the name is only part of a column's name. */
    private List<String> labels(Field observation) {
        List<String> parts =
                Arrays.stream(observation.name().split("\\.", -1)).skip(1).toList();
        return parts.stream().allMatch(part -> strata.dimensionOf(part) != null) ? parts : List.of();
    }
}
