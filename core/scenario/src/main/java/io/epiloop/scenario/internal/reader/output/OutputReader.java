package io.epiloop.scenario.internal.reader.output;

import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Outputs;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.outcome.OutcomeReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the {@code outputs} section. */
public final class OutputReader {
    private static final List<String> KEYS = List.of("series", "every", "trajectories", "parquet", "hub");

    private OutputReader() {}

    public static Outputs read(Field section, Namespace names, Simulation simulation, OutcomeReader outcomes) {
        Field trajectories = section.allow(KEYS.toArray(String[]::new)).get("trajectories");
        return new Outputs(
                !trajectories.isPresent()
                        ? 0
                        : "all".equals(trajectories.optionalText())
                                ? Integer.MAX_VALUE
                                : (int) names.whole(trajectories, 0, Integer.MAX_VALUE),
                section.get("parquet").flag(),
                section.get("hub").isPresent()
                        ? new HubReader(section.get("hub"), names, simulation, outcomes).read()
                        : null,
                rowsApart(section.get("every"), names, simulation.reportEveryDays()));
    }

    /** A patch of the section after which it asks for no series and no file. */
    public static Node.Mapping nothing() {
        Map<String, Node> entries = new LinkedHashMap<>();
        KEYS.forEach(key -> entries.put(key, new Node.Empty(0)));
        entries.put("series", new Node.Sequence(List.of(), 0));
        return new Node.Mapping(entries, 0);
    }

    /** What no variant can tell by itself. */
    public static void checkAcrossVariants(Field root, List<Variant> variants, List<String> notes) {
        SeriesChoice.check(root, variants);
        HubReader.checkAcrossVariants(root.get("outputs").get("hub"), variants, notes);
    }

    /** The days that are written are among those that outcomes see, so that choosing them changes no result. */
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
