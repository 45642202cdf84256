package io.epiloop.scenario.internal.reader.output;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.FLAG;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.listOf;

import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Outputs;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.outcome.OutcomeReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the {@code outputs} section. */
public final class OutputReader {
    private static final Section KEYS = new Section();
    public static final Key SERIES =
            KEYS.add("series", listOf(TEXT), inWords("all"), "The series that are stored and written.");
    private static final Key EVERY = KEYS.add(
            "every",
            NUMBER,
            inWords("simulation.report_every"),
            "Days between the rows that are written. It changes no outcome.");
    public static final Key TRAJECTORIES = KEYS.add(
            "trajectories",
            NUMBER,
            byDefault(0),
            "How many replicates of each variant are written to trajectories.csv, or the word all.");
    private static final Key PARQUET =
            KEYS.add("parquet", FLAG, byDefault(false), "Whether the tables are also written as Parquet files.");
    static final Key HUB =
            KEYS.add("hub", HubKeys.KEYS, OPTIONAL, "Weekly values in the hubverse's model-output format.");

    public static final Key OUTPUTS = new Key("outputs", KEYS, OPTIONAL, "What is stored and written.");

    private OutputReader() {}

    public static Outputs read(Field section, Namespace names, Simulation simulation, OutcomeReader outcomes) {
        Field trajectories = section.allow(KEYS).get(TRAJECTORIES);
        return new Outputs(
                "all".equals(trajectories.optionalText())
                        ? Integer.MAX_VALUE
                        : (int) names.whole(trajectories, 0, Integer.MAX_VALUE),
                section.get(PARQUET).flag(),
                section.get(HUB).isPresent()
                        ? new HubReader(section.get(HUB), names, simulation, outcomes).read()
                        : null,
                rowsApart(section.get(EVERY), names, simulation.reportEveryDays()));
    }

    /** A merge patch for the section that turns off all series and files. */
    public static Node.Mapping nothing() {
        Map<String, Node> entries = new LinkedHashMap<>();
        KEYS.names().forEach(key -> entries.put(key, new Node.Empty(0)));
        entries.put(SERIES.name(), new Node.Sequence(List.of(), 0));
        return new Node.Mapping(entries, 0);
    }

    /** The checks that need all variants together. */
    public static void checkAcrossVariants(Field root, List<Variant> variants, List<String> notes) {

        HubReader.checkAcrossVariants(root.get(OUTPUTS).get(HUB), variants, notes);
    }

    /**
     * Every how many rows one is written. Written days must be among those that outcomes see, so that choosing them
     * changes no result.
     */
    private static int rowsApart(Field field, Namespace names, double reportEvery) {
        double every = field.isPresent() ? names.number(field, n -> n > 0, "above 0") : reportEvery;
        if (Double.isNaN(every / reportEvery)) {
            return 1;
        }
        if (!Simulation.isMultiple(every, reportEvery)) {
            field.problem("must be a multiple of simulation.report_every, which is " + Numbers.text(reportEvery));
        }
        return (int) Math.max(1, Math.rint(every / reportEvery));
    }
}
