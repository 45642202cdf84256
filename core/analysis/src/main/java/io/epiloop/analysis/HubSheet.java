package io.epiloop.analysis;

import io.epiloop.analysis.Sheet.Column;
import io.epiloop.scenario.Outputs;
import io.epiloop.scenario.Variant;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** The hubverse's model-output layout. A variant is a scenario there, and a sample's id is its replicate plus 1 in all of them. */
final class HubSheet {
    private static final double[] QUANTILES = IntStream.concat(
                    IntStream.of(10, 25, 975, 990), IntStream.rangeClosed(1, 19).map(i -> 50 * i))
            .sorted()
            .mapToDouble(thousandths -> thousandths / 1000.0)
            .toArray();
    private static final List<Column> COLUMNS = List.of(
            new Column("origin_date", Sheet.Type.DATE),
            new Column("scenario_id", Sheet.Type.TEXT),
            new Column("target", Sheet.Type.TEXT),
            new Column("horizon", Sheet.Type.INTEGER),
            new Column("target_end_date", Sheet.Type.DATE),
            new Column("location", Sheet.Type.TEXT),
            new Column("output_type", Sheet.Type.TEXT),
            new Column("output_type_id", Sheet.Type.NUMBER),
            new Column("value", Sheet.Type.NUMBER));

    private HubSheet() {}

    static Sheet of(Results results) {
        return new Sheet(COLUMNS, sink -> {
            for (int v = 0; v < results.scenario().variants().size(); v++) {
                rows(results, v, sink);
            }
        });
    }

    private static void rows(Results results, int v, Sheet.Sink sink) throws IOException {
        Variant variant = results.scenario().variants().get(v);
        Outputs.Hub hub = Objects.requireNonNull(variant.outputs().hub());
        LocalDate origin = Objects.requireNonNull(variant.simulation().startDate());
        int outcome = variant.outcomes().names().size();
        for (String target : hub.targets()) {
            for (int week = 1; week <= hub.weeks(); week++) {
                double[] values = results.outcome(v, outcome++);
                Distribution all = Distribution.of(values.clone());
                LocalDate end = origin.plusDays(7L * week - 1);
                for (double level : QUANTILES) {
                    sink.add(
                            origin,
                            variant.name(),
                            target,
                            week,
                            end,
                            hub.location(),
                            "quantile",
                            level,
                            all.quantile(level));
                }
                for (int i = 0; i < Math.min(values.length, hub.samples()); i++) {
                    sink.add(origin, variant.name(), target, week, end, hub.location(), "sample", i + 1.0, values[i]);
                }
            }
        }
    }
}
