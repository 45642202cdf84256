package io.epiloop.scenario.internal.reader.network;

import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.FLAG;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.oneOf;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.network.ContactFile;
import io.epiloop.scenario.internal.network.Wiring;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.table.internal.graph.EdgeListReader;
import io.epiloop.table.internal.graph.GraphFile;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads a graph of {@code type: file}. That comes first, because the files say how many people there are. */
record GraphFileReader(Field graph, Namespace names, Datasets datasets) {
    private static final Map<String, Boolean> IS_CONTACTS = Map.of("edges", false, "contacts", true);
    private static final double SECONDS_PER_DAY = 86_400;

    private static final Key FORMAT = new Key(
            "format",
            oneOf(IS_CONTACTS.keySet()),
            inWords("found from the file"),
            "Whether a row is an edge, or a timed contact between two people.");
    private static final Key HEADER =
            new Key("header", FLAG, inWords("found from the file"), "Whether the file's first line names its columns.");
    private static final Key LAYER = new Key(
            "layer", TEXT, inWords("all rows"), "Reads only the rows that have this value in the column of layers.");
    static final Key REPLAY = new Key(
            "replay",
            FLAG,
            byDefault(false),
            "Whether each contact takes place at its recorded time. Otherwise a pair's contacts are summed into a weight.");
    private static final Key TIME_UNIT = new Key(
            FileKeys.TIME_UNIT.name(),
            NUMBER,
            inWords("required to replay times that are numbers"),
            "The days in one unit of the file's time, such as 1 / 86400 for seconds.");
    private static final Key PERIOD = new Key(
            "period",
            NUMBER,
            inWords("the days that the file covers"),
            "The recorded contacts are repeated at this interval in days.");

    static final List<Key> KEYS =
            List.of(FileKeys.PATH, FORMAT, HEADER, FileKeys.SHEET, LAYER, REPLAY, TIME_UNIT, PERIOD);

    static boolean isFile(Field graph) {
        return graph.get(GraphReader.TYPES.typeKey()).node() instanceof Node.Scalar type
                && type.text().strip().equals("file");
    }

    Wiring.FromFile read() {
        boolean replays = graph.get(REPLAY).flag();
        Stream.of(TIME_UNIT, PERIOD)
                .forEach(key -> NetworkKeys.forbid(graph.get(key), !replays, "without 'replay: true'"));
        Boolean isTimed = graph.get(FORMAT).isPresent()
                ? graph.get(FORMAT).choice("format", IS_CONTACTS).orElse(false)
                : null;
        EdgeListReader.Layout layout = new EdgeListReader.Layout(
                (isTimed == null && replays) ? Boolean.TRUE : isTimed,
                graph.get(HEADER).isPresent() ? graph.get(HEADER).flag() : null,
                graph.get(FileKeys.SHEET).optionalText(),
                graph.get(LAYER).optionalText(),
                replays);
        ContactFile file = datasets.read(
                        graph.get(FileKeys.PATH),
                        layout,
                        ContactFile.class,
                        bytes -> GraphFile.withIds(bytes, layout).from(Datasets.sha256(bytes) + layout))
                .orElse(null);
        ContactFile.Meetings meetings = file == null ? null : file.meetings();
        return new Wiring.FromFile(
                file,
                layout.layer() != null,
                meetings != null ? replay(meetings) : replays ? new Wiring.Replay(1, 0, 1) : null);
    }

    private Wiring.Replay replay(ContactFile.Meetings meetings) {
        NetworkKeys.forbid(graph.get(TIME_UNIT), meetings.areDates(), "where the file's times are dates");
        if (!meetings.areDates() && !graph.get(TIME_UNIT).isPresent()) {
            graph.get(TIME_UNIT).problem("give the days in one unit of the file's time, such as 1 / 86400 for seconds");
            return new Wiring.Replay(1, 0, 1);
        }
        double perDay = meetings.areDates()
                ? SECONDS_PER_DAY
                : Simulation.snap(1 / names.number(graph.get(TIME_UNIT), n -> n > 0, "above 0"));
        double firstDay = Math.floor(Arrays.stream(meetings.times()).min().orElse(0) / perDay);
        double days = Math.floor(Arrays.stream(meetings.times()).max().orElse(0) / perDay - firstDay) + 1;
        if (days > FixedLimits.DAILY_STOPS) {
            graph.problem("the file's times span " + Numbers.text(days) + " days; check time_unit");
        }
        return new Wiring.Replay(perDay, firstDay, (int)
                (graph.get(PERIOD).isPresent()
                        ? names.whole(graph.get(PERIOD), (long) days, FixedLimits.DAILY_STOPS)
                        : days));
    }
}
