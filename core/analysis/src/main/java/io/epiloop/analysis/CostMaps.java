package io.epiloop.analysis;

import io.epiloop.analysis.internal.chart.AsciiJson;
import io.epiloop.analysis.internal.chart.StratumLabels;
import io.epiloop.scenario.Scenario;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The cost maps that a report carries, as the JSON that cost-map.js draws: one for each pair of outcomes, as far as there is room. */
final class CostMaps {
    private static final int MOST_OUTCOMES = 8;

    /** Over all maps. Each takes about 60 characters. */
    private static final int MOST_POINTS = 4000;

    private CostMaps() {}

    /** Empty unless there are two variants and two outcomes. The first axes are those of {@code compare.cost_map}, if it is given. */
    static Optional<String> json(Scenario scenario, List<OutcomeTable.Row> outcomes) {
        StratumLabels labels = new StratumLabels(scenario);
        List<String> all =
                outcomes.stream().map(OutcomeTable.Row::outcome).distinct().toList();
        List<String> totals =
                all.stream().filter(name -> labels.in(name).isEmpty()).toList();
        List<String> offered = totals.size() < 2 ? all : totals;
        int variants = scenario.variants().size();
        if (variants < 2 || offered.size() < 2) {
            return Optional.empty();
        }
        List<String> asked = scenario.question().comparison().costMap();
        List<String> axes = asked.isEmpty() ? List.of(offered.get(0), offered.get(offered.size() - 1)) : asked;
        int room = Math.max(2, Math.min(MOST_OUTCOMES, (int) Math.sqrt((double) MOST_POINTS / variants)));
        List<String> names = Stream.concat(axes.stream(), offered.stream())
                .distinct()
                .limit(room)
                .sorted(Comparator.comparingInt(all::indexOf))
                .toList();
        List<OutcomeTable.Row> rows =
                outcomes.stream().filter(row -> names.contains(row.outcome())).toList();
        List<Chart> charts = names.stream()
                .flatMap(across -> names.stream()
                        .filter(up -> !up.equals(across))
                        .map(up -> new CostMap(scenario, rows, across, up).chart()))
                .toList();
        return Optional.of(AsciiJson.of(json -> {
            json.writeStartObject();
            AsciiJson.writeTexts(json, "outcomes", names);
            AsciiJson.writeTexts(json, "axes", axes);
            json.writeFieldName("charts");
            json.writeRawValue(Chart.json(charts));
            json.writeEndObject();
        }));
    }
}
