package io.epiloop.scenario;

import io.epiloop.expression.Expr;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * One thing to simulate many times. Its expressions read a replicate's slots: the time, then two for each lever and each signal, then
 * the model's own.
 *
 * @param swept the values that a sweep gave its parameters
 * @param series what series.csv reports
 * @param json this variant as a scenario of its own
 */
public record Variant(
        String name,
        Map<String, Double> swept,
        Model model,
        List<Lever> levers,
        List<Series> series,
        List<SignalSpec> signals,
        List<PolicySpec> policies,
        Outcomes outcomes,
        Simulation simulation,
        String json) {

    /** What a policy may move. The slot after its own counts how often it has moved. */
    public record Lever(String name, double initial, int slot) {
        public int switchesSlot() {
            return slot + 1;
        }
    }

    public record Series(String name, Expr value) {}

    /** Reads what {@link #json} wrote. */
    public static Variant read(String name, String json, Datasets datasets) {
        Variant only = Scenario.read(json, datasets).variants().get(0);
        return new Variant(
                name,
                Map.of(),
                only.model,
                only.levers,
                only.series,
                only.signals,
                only.policies,
                only.outcomes,
                only.simulation,
                json);
    }

    /** What a replicate records on each reported day: the series, then whatever else the outcomes need. */
    public List<Expr> columns() {
        List<Expr> columns = new ArrayList<>(series.stream().map(Series::value).toList());
        for (Outcomes.Measure measure : outcomes.measures()) {
            if (!columns.contains(measure.of())) {
                columns.add(measure.of());
            }
        }
        return columns;
    }
}
