package io.epiloop.reproduce;

import io.epiloop.analysis.Chart;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The outcomes of a scenario's variants, each labelled by its name or, in a sweep over one parameter, by its value. */
record VariantCosts(Map<String, Map<String, OutcomeTable.Row>> byLabel) {
    static VariantCosts of(Scenario scenario) {
        Map<String, Map<String, OutcomeTable.Row>> rows = new LinkedHashMap<>();
        try (SimulatedScenario ensemble = new SimulatedScenario(scenario)) {
            for (Variant variant : ensemble.variants()) {
                rows.put(
                        variant.swept().values().stream()
                                .map(Numbers::text)
                                .findFirst()
                                .orElse(variant.name()),
                        variant.outcomes().names().stream()
                                .collect(Collectors.toMap(
                                        name -> name, name -> ensemble.outcome(variant.name(), name))));
            }
        }
        return new VariantCosts(rows);
    }

    static Chart map(String title, List<Chart.Curve> curves) {
        return new Chart(title, "people infected, %", "labour lost, %", Chart.Kind.MAP, curves);
    }

    OutcomeTable.Row outcome(String label, String outcome) {
        return Objects.requireNonNull(
                Objects.requireNonNull(byLabel.get(label), label).get(outcome), outcome);
    }

    double mean(String label, String outcome) {
        return outcome(label, outcome).mean();
    }

    /** An outcome against the swept value. */
    Chart.Curve line(String name, String outcome) {
        return Chart.Curve.line(
                name,
                byLabel.keySet().stream().mapToDouble(Double::parseDouble).toArray(),
                byLabel.keySet().stream()
                        .mapToDouble(label -> mean(label, outcome))
                        .toArray());
    }

    /** Some of the variants on a cost map. */
    Chart.Curve points(String name, Predicate<String> included) {
        List<String> labels = byLabel.keySet().stream()
                .filter(included)
                .sorted(Comparator.comparingDouble(label -> mean(label, "infected_pct")))
                .toList();
        return new Chart.Curve(
                name,
                labels.stream()
                        .mapToDouble(label -> mean(label, "infected_pct"))
                        .toArray(),
                labels.stream()
                        .mapToDouble(label -> mean(label, "labour_lost_pct"))
                        .toArray(),
                List.of(),
                labels,
                Chart.Curve.Role.MAIN);
    }
}
