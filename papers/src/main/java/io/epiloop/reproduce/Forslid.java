package io.epiloop.reproduce;

import io.epiloop.analysis.Chart;
import io.epiloop.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reproduces Forslid and Herzing: Tables 1 and 2, the optima in the text, and the figures. The model is
 * examples/forslid.yaml.
 */
final class Forslid {
    static final String EULER = "simulation: {method: euler, step: 1, replicates: 1}";

    private static final List<String> OUTCOMES =
            List.of("peak", "peak_day", "recovered", "output", "output_change_pct");
    private static final double[] TOLERANCES = {1e-5, 0, 2e-5, 0.004, 0.001};

    /**
     * The paper's cases, whose quarantines all start on day 60. The columns are the name, q, the duration, and the
     * printed outcomes.
     */
    private static final List<List<String>> TABLES =
            """
            none     0   60 0.229639 118 0.927533 359.2824 -1.83541
            Q60-74   0.8 15 0.222980 144 0.925365 353.3448 -3.45769
            Q60-89   0.8 30 0.220134 169 0.924393 347.3839 -5.08635
            Q60-104  0.8 45 0.218935 194 0.923933 341.4120 -6.71803
            Q60-119  0.8 60 0.218358 217 0.923573 335.4361 -8.35078
            Q60-149  0.8 90 0.217919 260 0.921169 323.4916 -11.6143
            q0.2     0.2 60 0.185808 142 0.911491 353.4251 -3.43577
            q0.4     0.4 60 0.200683 163 0.917401 347.4115 -5.07882
            q0.6     0.6 60 0.213378 187 0.922015 341.4107 -6.71840
            q1.0     1   60 0.219352 232 0.923614 329.4590 -9.98387
            """.lines().map(line -> List.of(line.split(" +"))).toList();

    private final Findings findings;
    private final List<List<String>> optima = new ArrayList<>();
    private final List<Chart> sweeps = new ArrayList<>();

    private Forslid(Findings findings) {
        this.findings = findings;
    }

    static void reproduce(Findings findings) {
        Forslid paper = new Forslid(findings);
        paper.compareTables();
        paper.compareOptima();
        paper.drawCourses();
    }

    /** The example with no variants, after a patch. */
    static Scenario model(String patch) {
        return SimulatedScenario.example("forslid").patched("variants: null").patched(patch);
    }

    static Scenario tables() {
        return model(TABLES.stream()
                .map(row -> "%s: {parameters: {q: %s, duration: %s}}".formatted(row.get(0), row.get(1), row.get(2)))
                .collect(Collectors.joining(", ", "variants: {", "}")));
    }

    private void compareTables() {
        findings.heading("Tables 1 and 2: quarantines from day 60, by length (80% of people) and by extent (60 days)");
        Scenario scenario = tables();
        try (MethodComparison methods = new MethodComparison(
                new SimulatedScenario(scenario.patched(EULER)),
                new SimulatedScenario(scenario.patched(MethodComparison.ODE)),
                new SimulatedScenario(scenario.patched("simulation: {replicates: 200}")))) {
            List<List<String>> rows = new ArrayList<>();
            for (List<String> printed : TABLES) {
                for (int i = 0; i < OUTCOMES.size(); i++) {
                    rows.add(methods.row(
                            findings,
                            printed.get(0),
                            OUTCOMES.get(i),
                            new PrintedNumber(printed.get(3 + i)),
                            TOLERANCES[i],
                            null));
                }
            }
            findings.table(MethodComparison.HEADINGS, rows);
        }
        findings.paragraph(
                "The paper takes Euler steps of one day, and the verdict is on those. They slow the epidemic's growth, so ode and the"
                        + " stochastic model (1,000,000 people, 200 replicates) peak some days earlier and lower.");
        findings.paragraph(
                "With a quarantine, the last printed digits differ: by up to 0.00001 in the peak, 0.00002 in the recovered share and 0.004 in output."
                        + " The authors appear to have left out deaths in quarantine, which their equations and this model include.");
    }

    private void compareOptima() {
        findings.heading("The best start day and the best extent");
        String starts = "start: {from: 0, to: 200, step: 1}";
        sweep("80% for 30 days", "q: 0.8, duration: 30", starts, "Figures 4 to 7", "94", "114", "115");
        sweep("20% for 30 days", "q: 0.2, duration: 30", starts, null, "93", "109", "111");
        sweep("80% for 60 days", "q: 0.8, duration: 60", starts, null, "93", "111", "112");
        sweep("80% from day 90", "q: 0.8, start: 90", "duration: {from: 0, to: 120, step: 2}", "Figures 10 to 13");
        sweep(
                "60 days from day 90",
                "start: 90, duration: 60",
                "q: {from: 0, to: 1, step: 0.01}",
                "Figures 16 to 19",
                "0.50",
                "0.28");
        findings.table(List.of("case", "quantity", "published", "euler", "ode", "verdict"), optima);
        findings.paragraph(
                "The best extent of 0.5 is an effect of the one-day steps. In continuous time the first wave is further on by day 90,"
                        + " is the higher of the two, and is lowest when everyone is quarantined.");
        findings.charts("Outcomes by start, length and extent", sweeps);
    }

    /**
     * Sweeps a parameter and compares the optima with the paper's. {@code printed} holds those for the peak, the
     * recovered share and output, as far as the paper gives them.
     */
    private void sweep(String name, String parameters, String range, @Nullable String figures, String... printed) {
        Scenario scenario = model("{parameters: {" + parameters + "}, sweep: {" + range + "}}");
        String parameter = range.substring(0, range.indexOf(':'));
        try (SimulatedScenario euler = new SimulatedScenario(scenario.patched(EULER));
                SimulatedScenario ode = new SimulatedScenario(scenario.patched(MethodComparison.ODE))) {
            for (int i = 0; i < printed.length; i++) {
                String outcome = List.of("peak", "recovered", "output").get(i);
                int sign = outcome.equals("output") ? -1 : 1;
                PrintedNumber best = new PrintedNumber(printed[i]);
                double found = SimulatedScenario.swept(euler.best(outcome, sign), parameter);
                optima.add(List.of(
                        name,
                        parameter + " with the " + (sign > 0 ? "lowest " : "highest ") + outcome,
                        best.text(),
                        best.show(found, 0),
                        best.show(SimulatedScenario.swept(ode.best(outcome, sign), parameter), 0),
                        findings.verdict(best.isMetBy(found, 0), null)));
            }
            for (String outcome : figures == null
                    ? List.<String>of()
                    : List.of("peak", "peak_day", "recovered", "output_change_pct")) {
                sweeps.add(new Chart(
                        figures + ", " + name + ": " + outcome,
                        parameter,
                        outcome,
                        List.of(euler.sweep("euler", parameter, outcome), ode.sweep("ode", parameter, outcome))));
            }
        }
    }

    private void drawCourses() {
        try (SimulatedScenario none =
                new SimulatedScenario(model("parameters: {q: 0}").patched(EULER))) {
            findings.charts(
                    "Figure 1: no quarantine",
                    List.of(new Chart(
                            "People by state",
                            "day",
                            "people",
                            Stream.of("S", "E", "I", "R")
                                    .map(state -> none.curve(state, "base", state))
                                    .toList())));
        }
        drawCourses("Figures 2 and 3: 80% for 30 days, by start", "q: 0.8, duration: 30", "start: [30, 90, 120]");
        drawCourses("Figures 8 and 9: 80% by length", "q: 0.8", "duration: [15, 30, 60, 90]", 60, 90);
        drawCourses("Figures 14 and 15: 60 days by extent", "duration: 60", "q: [0, 0.2, 0.35, 0.6, 1]", 60, 90);
    }

    /** One chart for each start day, or a single one if the sweep sets the start. */
    private void drawCourses(String heading, String parameters, String range, int... starts) {
        List<Chart> charts = new ArrayList<>();
        for (int start : starts.length == 0 ? new int[] {0} : starts) {
            try (SimulatedScenario euler = new SimulatedScenario(
                    model("{parameters: {start: " + start + ", " + parameters + "}, sweep: {" + range + "}}")
                            .patched(EULER))) {
                charts.add(new Chart(
                        starts.length == 0 ? "Infectious" : "Infectious, from day " + start,
                        "day",
                        "share of people",
                        euler.variants().stream()
                                .map(variant -> euler.curve(
                                        variant.name().replaceAll(".*\\[|]", ""), variant.name(), "infectious"))
                                .toList()));
            }
        }
        findings.charts(heading, charts);
    }
}
