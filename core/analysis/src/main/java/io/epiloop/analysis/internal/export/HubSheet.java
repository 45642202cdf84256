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

/** The hubverse's model-output layout. A variant is a scenario there, and a sample's id is its replicate plus 1 in all of them. */
public final class HubSheet {
    private static final List<Column> OUTPUT_COLUMNS = List.of(
            new Column("output_type", Sheet.Type.TEXT),
            new Column("output_type_id", Sheet.Type.NUMBER),
            new Column("value", Sheet.Type.NUMBER));

    /** One week of one target of the variant at position {@code v}. Its values are the outcome at {@code outcome}. */
    private record Task(int v, Variant variant, HubLayout.Target target, int horizon, int outcome) {}

    private record Output(String type, @Nullable Double id, double value) {}

    private HubSheet() {}

    public static Sheet of(Results results) {
        List<Column> columns = Stream.concat(
                        layout(results.scenario().variants().get(0)).columns().stream()
                                .map(HubSheet::column),
                        OUTPUT_COLUMNS.stream())
                .toList();
        return new Sheet(columns, HubLayout.MISSING, sink -> {
            for (Task task : tasks(results)) {
                write(results, task, sink);
            }
        });
    }

    /** Whether a value is within the hub's bounds is known only after the run. */
    public static List<String> warnings(Results results) {
        Outputs.Hub hub = results.scenario().variants().get(0).outputs().hub();
        Map<String, String> byTarget = new LinkedHashMap<>();
        for (Task task : hub == null ? List.<Task>of() : tasks(results)) {
            HubLayout.Bounds bounds = task.target().bounds();
            if (!bounds.equals(HubLayout.Bounds.NONE)
                    && !byTarget.containsKey(task.target().name())) {
                outputs(results, task).stream()
                        .filter(output -> !(Double.isFinite(output.value())
                                && output.value() >= bounds.min()
                                && output.value() <= bounds.max()))
                        .findFirst()
                        .ifPresent(output -> byTarget.put(
                                task.target().name(),
                                "The hub will refuse hub.csv: it takes "
                                        + task.target().name() + " from "
                                        + Numbers.text(bounds.min()) + " to " + Numbers.text(bounds.max()) + ", and "
                                        + task.variant().name() + " has " + Numbers.text(output.value())
                                        + " at horizon "
                                        + task.horizon() + ". Check the target's 'of' and 'new'."));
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

    private static List<Task> tasks(Results results) {
        List<Task> tasks = new ArrayList<>();
        for (int v = 0; v < results.scenario().variants().size(); v++) {
            Variant variant = results.scenario().variants().get(v);
            int outcome = variant.outcomes().names().size();
            for (HubLayout.Target target : layout(variant).targets()) {
                for (int horizon : target.horizons()) {
                    tasks.add(new Task(v, variant, target, horizon, outcome++));
                }
            }
        }
        return tasks;
    }

    private static void write(Results results, Task task, Sheet.Sink sink) throws IOException {
        List<HubLayout.Column> columns = layout(task.variant()).columns();
        int first = columns.size();
        @Nullable Object[] cells = new Object[first + OUTPUT_COLUMNS.size()];
        for (int i = 0; i < first; i++) {
            cells[i] = cell(task, columns.get(i));
        }
        for (Output output : outputs(results, task)) {
            cells[first] = output.type();
            cells[first + 1] = output.id();
            cells[first + 2] = output.value();
            sink.add(cells);
        }
    }

    private static @Nullable Object cell(Task task, HubLayout.Column column) {
        HubLayout layout = layout(task.variant());
        LocalDate start = Objects.requireNonNull(task.variant().simulation().startDate());
        String text = task.target().cells().get(column.name());
        return switch (column.content()) {
            case ORIGIN_DATE -> start.plusDays(layout.originDay());
            case SCENARIO_ID -> task.variant().name();
            case HORIZON -> task.horizon();
            case TARGET_END_DATE -> start.plusDays(layout.endDay(task.horizon()));
            // As a location, NA is also Namibia, which Parquet must keep as text.
            case LOCATION -> text;
            case TARGET, VALUE -> HubLayout.MISSING.equals(text) ? null : text;
        };
    }

    private static List<Output> outputs(Results results, Task task) {
        HubLayout.Target target = task.target();
        double[] values = results.outcome(task.v(), task.outcome());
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
