package io.epiloop.analysis.internal.export;

import io.epiloop.analysis.Results;
import io.epiloop.analysis.internal.export.Sheet.Column;
import io.epiloop.analysis.internal.summary.QuantileSummary;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Outputs;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.HubLayout;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays out hub.csv in the hubverse's model-output format. Each variant is a hub scenario, and replicate i is sample i + 1 in each. */
public final class HubSheet {
    private static final List<Column> OUTPUT_COLUMNS = List.of(
            new Column("output_type", Sheet.Type.TEXT),
            new Column("output_type_id", Sheet.Type.NUMBER),
            new Column("value", Sheet.Type.NUMBER));

    /** One week of one target of the variant at position {@code v}. Its values are the outcome at {@code outcome}. */
    private record TargetWeek(int v, Variant variant, HubLayout.Target target, int horizon, int outcome) {}

    private record Output(String type, @Nullable Double id, double value) {}

    private HubSheet() {}

    public static Sheet of(Results results) {
        List<Column> columns = Stream.concat(
                        layout(results.scenario().variants().get(0)).columns().stream()
                                .map(HubSheet::column),
                        OUTPUT_COLUMNS.stream())
                .toList();
        return new Sheet(columns, HubLayout.MISSING, sink -> {
            for (TargetWeek week : weeks(results)) {
                write(results, week, sink);
            }
        });
    }

    /** Warns of each target with a value that the hub would refuse. That cannot be checked before the run. */
    public static List<String> warnings(Results results) {
        Outputs.Hub hub = results.scenario().variants().get(0).outputs().hub();
        Map<String, String> byTarget = new LinkedHashMap<>();
        for (TargetWeek week : hub == null ? List.<TargetWeek>of() : weeks(results)) {
            HubLayout.Bounds bounds = week.target().bounds();
            if (!bounds.equals(HubLayout.Bounds.NONE)
                    && !byTarget.containsKey(week.target().name())) {
                outputs(results, week).stream()
                        .filter(output -> !(Double.isFinite(output.value())
                                && output.value() >= bounds.min()
                                && output.value() <= bounds.max()))
                        .findFirst()
                        .ifPresent(output -> byTarget.put(
                                week.target().name(),
                                "The hub will refuse hub.csv: it takes "
                                        + week.target().name() + " from "
                                        + Numbers.text(bounds.min()) + " to " + Numbers.text(bounds.max()) + ", and "
                                        + week.variant().name() + " has " + Numbers.text(output.value())
                                        + " at horizon "
                                        + week.horizon() + ". Check the target's 'of' and 'new'."));
            }
        }
        return List.copyOf(byTarget.values());
    }

    private static HubLayout layout(Variant variant) {
        return Objects.requireNonNull(variant.outputs().hub()).layout();
    }

    private static Column column(HubLayout.Column column) {
        return new Column(
                column.name(),
                switch (column.content()) {
                    case ORIGIN_DATE, TARGET_END_DATE -> Sheet.Type.DATE;
                    case HORIZON -> Sheet.Type.INTEGER;
                    default -> Sheet.Type.TEXT;
                });
    }

    private static List<TargetWeek> weeks(Results results) {
        List<TargetWeek> weeks = new ArrayList<>();
        for (int v = 0; v < results.scenario().variants().size(); v++) {
            Variant variant = results.scenario().variants().get(v);
            int outcome = variant.outcomes().names().size();
            for (HubLayout.Target target : layout(variant).targets()) {
                for (int horizon : target.horizons()) {
                    weeks.add(new TargetWeek(v, variant, target, horizon, outcome++));
                }
            }
        }
        return weeks;
    }

    private static void write(Results results, TargetWeek week, Sheet.Sink sink) throws IOException {
        List<HubLayout.Column> columns = layout(week.variant()).columns();
        int first = columns.size();
        @Nullable Object[] cells = new Object[first + OUTPUT_COLUMNS.size()];
        for (int i = 0; i < first; i++) {
            cells[i] = cell(week, columns.get(i));
        }
        for (Output output : outputs(results, week)) {
            cells[first] = output.type();
            cells[first + 1] = output.id();
            cells[first + 2] = output.value();
            sink.add(cells);
        }
    }

    private static @Nullable Object cell(TargetWeek week, HubLayout.Column column) {
        HubLayout layout = layout(week.variant());
        LocalDate start = Objects.requireNonNull(week.variant().simulation().startDate());
        String text = week.target().cells().get(column.name());
        return switch (column.content()) {
            case ORIGIN_DATE -> start.plusDays(layout.originDay());
            case SCENARIO_ID -> week.variant().name();
            case HORIZON -> week.horizon();
            case TARGET_END_DATE -> start.plusDays(layout.endDay(week.horizon()));
            // As a location, NA is also Namibia, which Parquet must keep as text.
            case LOCATION -> text;
            case TARGET, VALUE -> HubLayout.MISSING.equals(text) ? null : text;
        };
    }

    private static List<Output> outputs(Results results, TargetWeek week) {
        HubLayout.Target target = week.target();
        double[] values = results.outcome(week.v(), week.outcome());
        QuantileSummary all = QuantileSummary.of(values.clone());
        List<Output> outputs = new ArrayList<>();
        target.points()
                .forEach(point ->
                        outputs.add(new Output(point, null, point.equals("mean") ? all.mean() : all.quantile(0.5))));
        target.quantiles().forEach(level -> outputs.add(new Output("quantile", level, all.quantile(level))));
        for (int i = 0; i < Math.min(values.length, target.samples()); i++) {
            outputs.add(new Output("sample", i + 1.0, values[i]));
        }
        return target.bounds().whole()
                ? outputs.stream()
                        .map(output -> new Output(output.type(), output.id(), Math.rint(output.value())))
                        .toList()
                : outputs;
    }
}
