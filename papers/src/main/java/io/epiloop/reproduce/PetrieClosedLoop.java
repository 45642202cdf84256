package io.epiloop.reproduce;

import io.epiloop.analysis.Chart;
import io.epiloop.examples.Examples;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Tests Petrie and Masel's threshold in simulation: under the paper's own assumptions, and then in the two examples. */
final class PetrieClosedLoop {
    static final String COMPARTMENTS = "quarantine-threshold-compartments";
    static final String NETWORK = "quarantine-threshold";
    static final String ISOLATION = "isolation_days";
    static final String UNPROTECTED = "isolation_unprotected";

    /** The distance between the fixed thresholds of petrie-steady.yaml. */
    static final double STEP = 0.0005;

    /** The second leaves out only the contacts with a score of 0. */
    private static final List<String> FIXED = List.of("0", "1e-9", "0.001", "0.003", "0.01", "0.03", "0.1", "1");

    private static final Map<String, String> ADAPTIVE = Map.of(
            "adaptive", "the paper's formula",
            "protecting_only", "protection: 1",
            "protecting", "protection: 1, otherwise: 0");

    private PetrieClosedLoop() {}

    static void reproduce(Findings findings) {
        steadyStates(findings);
        findings.heading("In closed loop, which the paper did not try");
        findings.paragraph(
                "One policy holds R at 1 by distancing, from late reports. The quarantine threshold is either adaptive or"
                        + " fixed. Isolation is in days per person over 180 days, distancing and quarantine together; each figure is a mean"
                        + " of 32 replicates with its 95% interval. The column without protection adds the distancing that would be needed"
                        + " if free people made up for their contacts with those in quarantine.");
        for (String example : List.of(COMPARTMENTS, NETWORK)) {
            for (String prevalence : List.of("0.001", "0.01")) {
                closedLoop(findings, example + ", prevalence " + prevalence, thresholds(example, prevalence));
            }
        }
    }

    /** The adaptive threshold and fixed ones, in a steady state in which both the model and the policy have this protection. */
    static VariantCosts steadyState(double protection) {
        return VariantCosts.of(SimulatedScenario.example(COMPARTMENTS)
                .patched(Examples.resource("/io/epiloop/reproduce/petrie-steady.yaml"))
                .patched("parameters: {protection: " + protection + "}"));
    }

    /** Simulates the example with its adaptive thresholds, and with each of several fixed thresholds. */
    static VariantCosts thresholds(String example, String prevalence) {
        Scenario scenario = SimulatedScenario.example(example)
                .patched(String.format(
                        Locale.ROOT,
                        """
                parameters: {prevalence: %s}
                outcomes: {%s: integral(1 - (1 - %s) * (1 - quarantined / N)^2)}
                variants:
                  protecting_only: {parameters: {protection: 1}}
                  every_contact: {sweep: {fixed_threshold: %s}}
                  high_risk_only: null
                simulation: {replicates: 32}
                """,
                        prevalence,
                        UNPROTECTED,
                        example.equals(NETWORK) ? "lockdown" : "distancing",
                        FIXED));
        return VariantCosts.of(scenario);
    }

    static String bestFixed(VariantCosts costs, String outcome) {
        return fixed(costs).byLabel().keySet().stream()
                .min(Comparator.comparingDouble(label -> costs.mean(label, outcome)))
                .orElseThrow();
    }

    private static VariantCosts fixed(VariantCosts costs) {
        VariantCosts fixed = new VariantCosts(new LinkedHashMap<>(costs.byLabel()));
        fixed.byLabel().keySet().removeAll(ADAPTIVE.keySet());
        return fixed;
    }

    private static void steadyStates(Findings findings) {
        findings.heading("In simulation, under the paper's assumptions");
        findings.paragraph(
                "The compartment example runs to a steady state, with 1% of people infected, no immunity, and the"
                        + " distancing that holds R at 1. The paper assumes a protection of 0: free people have as many contacts however"
                        + " many are in quarantine. The best threshold should then be the prevalence among free people. Fixed thresholds"
                        + " are " + Numbers.text(STEP) + " apart, and isolation is in days per person over 180 days.");
        List<List<String>> rows = new ArrayList<>();
        List<Chart> charts = new ArrayList<>();
        PrintedNumber share = new PrintedNumber("0.0000");
        PrintedNumber days = new PrintedNumber("0.00");
        for (double protection : new double[] {0, 0.5, 1}) {
            VariantCosts costs = steadyState(protection);
            String best = bestFixed(costs, ISOLATION);
            double threshold = costs.mean("adaptive", "threshold");
            rows.add(List.of(
                    Numbers.text(protection),
                    share.show(costs.mean("adaptive", "free_prevalence"), 0),
                    share.show(threshold, 0),
                    share.show(Double.parseDouble(best), 0),
                    days.show(costs.mean("adaptive", ISOLATION), 0),
                    days.show(costs.mean(best, ISOLATION), 0),
                    days.show(costs.mean("0", ISOLATION), 0),
                    findings.verdict(Math.abs(threshold - Double.parseDouble(best)) <= STEP, null)));
            charts.add(new Chart(
                    "Protection " + Numbers.text(protection) + ": the formula gives " + share.show(threshold, 0),
                    "fixed threshold",
                    "days of isolation beyond the least",
                    List.of(aboveItsLeast(fixed(costs).line("fixed", ISOLATION)))));
        }
        findings.table(
                List.of(
                        "protection",
                        "free prevalence",
                        "formula",
                        "best fixed",
                        "days: formula",
                        "best fixed",
                        "every contact",
                        "verdict"),
                rows);
        findings.charts("The cost of a fixed threshold in the steady state", charts);
    }

    private static Chart.Curve aboveItsLeast(Chart.Curve curve) {
        double least = Arrays.stream(curve.y()).min().orElseThrow();
        return Chart.Curve.line(
                curve.name(),
                curve.x(),
                Arrays.stream(curve.y()).map(y -> y - least).toArray());
    }

    private static void closedLoop(Findings findings, String title, VariantCosts costs) {
        PrintedNumber days = new PrintedNumber("0.0");
        findings.table(
                List.of(title, "days of isolation", "without protection", "infected, %"),
                costs.byLabel().keySet().stream()
                        .sorted(Comparator.comparing(label -> ADAPTIVE.containsKey(label) ? 0 : 1))
                        .map(label -> List.of(
                                ADAPTIVE.getOrDefault(label, "fixed at " + label),
                                days.show(costs.outcome(label, ISOLATION), 0),
                                days.show(costs.outcome(label, UNPROTECTED), 0),
                                new PrintedNumber("0.00").show(costs.outcome(label, "infected_pct"), 0)))
                        .toList());
        findings.paragraph(String.format(
                Locale.ROOT,
                "The best fixed threshold is %s. Against it, the paper's formula costs %+.1f%%, and the one with protection and"
                        + " otherwise %+.1f%%. Without protection the best is %s, and the paper's formula costs %+.1f%%.",
                bestFixed(costs, ISOLATION),
                excessPercent(costs, "adaptive", ISOLATION),
                excessPercent(costs, "protecting", ISOLATION),
                bestFixed(costs, UNPROTECTED),
                excessPercent(costs, "adaptive", UNPROTECTED)));
    }

    private static double excessPercent(VariantCosts costs, String label, String outcome) {
        return 100 * (costs.mean(label, outcome) / costs.mean(bestFixed(costs, outcome), outcome) - 1);
    }
}
