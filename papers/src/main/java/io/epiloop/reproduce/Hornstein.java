package io.epiloop.reproduce;

import io.epiloop.analysis.Chart;
import io.epiloop.examples.Examples;
import io.epiloop.scenario.Scenario;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reproduces Hornstein: Tables 2, 3, A1 and A2, and the paths of the epidemic behind them. */
final class Hornstein {
    /** A table's rows are the shares of quarantine, and its columns these shares of tracing and of testing. */
    private static final List<String> QUARANTINE = List.of("0.5", "0.6", "0.7", "0.8", "0.9", "1");

    private static final List<String> TRACING = List.of("0", "0.25", "0.5", "0.75", "1", "0.5", "0.5", "0.5");
    private static final List<String> TESTING = List.of("0", "0", "0", "0", "0", "0.001", "0.01", "0.1");

    /** Dating the mobility data one day later moves the deaths by this much. */
    private static final double TOLERANCE = 0.15;

    private static final String SHIFT =
            "The columns with testing do not follow from the paper's equations. Testing 0.1% of people a day adds about 0.001 to an"
                    + " exit rate of 1/3, and so saves under 1% of the deaths, where the print has 13% to 32%. The steps between its testing rates are near these.";
    private static final String MOSTLY_SILENT =
            "With 80% never symptomatic, the print is 10% to 17% higher throughout. Keeping the rate of leaving illness at 0.12,"
                    + " and not the infectious time at 8 days, would close most of that gap; the paper does not say which it kept.";

    private static final String RAMP =
            "Under full quarantine the print has fewer cases, and tracing does more, than with a ramp that is linear. A ramp that starts faster would do that,"
                    + " and fits the days of testing that Table 3C implies; the paper does not give its shape.";

    private final Findings findings;

    private Hornstein(Findings findings) {
        this.findings = findings;
    }

    static void reproduce(Findings findings) {
        Hornstein paper = new Hornstein(findings);
        findings.paragraph(
                "The paper leaves the dating of its data, the shape of the alternative path and the policy's ramp open, and its mobility series is not public in"
                        + " the same form. So a row matches if it is within 15%, which is what dating the mobility data one day later does. Leap runs all 329.5 million people, 8 times.");
        paper.drawPaths();
        paper.compare(Map.of(), Map.of("2", "deaths_pct", "3B", "gain", "3C", "cost"));
        findings.paragraph(
                "Table 3B follows from year-end deaths of 0.1046%, where the text says 0.095% and the data used here give 0.1063%. Table 3C pays only the"
                        + " share of cases that is quarantined, and leaves out the tracing programme that the text prices; it is computed that way here. Table 3A needs GDP data, and is left out.");
        for (String share : List.of("0.6", "0.8")) {
            paper.compare(
                    Map.of("never_symptomatic", Double.parseDouble(share)), Map.of("A1 pAR=" + share, "deaths_pct"));
        }
        for (String sigma : List.of("0.8", "1")) {
            paper.compare(Map.of("sigma", Double.parseDouble(sigma)), Map.of("A2 sigma=" + sigma, "deaths_pct"));
        }
        findings.paragraph(
                "The printed tracing coefficients (equations 19 and 20) count the chance of symptoms twice, so tracing does 40% too little in all these tables."
                        + " They are used as printed; examples/hornstein.yaml has a switch that corrects them.");
    }

    /** The cells of a table, row by row. */
    private static List<String> printed(String table) {
        return Examples.resource("/io/epiloop/reproduce/hornstein-printed.txt")
                .lines()
                .filter(line -> line.startsWith(table + ":"))
                .flatMap(line ->
                        Stream.of(line.substring(table.length() + 1).strip().split(" +")))
                .toList();
    }

    /** Compares tables with the paper. {@code tables} maps the name of each table to the outcome that it shows. */
    private void compare(Map<String, Double> changes, Map<String, String> tables) {
        int columns = changes.isEmpty() ? TRACING.size() : 5;
        Scenario scenario = new HornsteinPath(changes)
                .scenario(true)
                .withVariants(IntStream.range(0, QUARANTINE.size() * columns)
                        .mapToObj(i -> "%d: {parameters: {q: %s, tr: %s, f: %s}}\n"
                                .formatted(
                                        i,
                                        QUARANTINE.get(i / columns),
                                        TRACING.get(i % columns),
                                        TESTING.get(i % columns)))
                        .collect(Collectors.joining()));
        try (SimulatedScenario ode = new SimulatedScenario(
                        scenario.patched("simulation: {method: ode, replicates: 1, tolerance: 1e-7}"));
                SimulatedScenario leap = new SimulatedScenario(scenario.patched("simulation: {replicates: 8}"))) {
            new TreeMap<>(tables).forEach((table, outcome) -> {
                findings.heading("Table " + table + ": "
                        + Map.of(
                                        "deaths_pct",
                                        "deaths in 2020, % of people",
                                        "gain",
                                        "value of the lives saved, $ trillion",
                                        "cost",
                                        "cost of the policy, $ trillion")
                                .get(outcome));
                List<String> cells = printed(table);
                findings.table(
                        List.of(
                                "table",
                                "quarantine",
                                "tracing",
                                "testing",
                                "published",
                                "ode",
                                "leap, mean ± 95%",
                                "verdict"),
                        IntStream.range(0, cells.size())
                                .mapToObj(i -> {
                                    PrintedNumber printed = new PrintedNumber(cells.get(i));
                                    String variant = Integer.toString(i);
                                    // A gain is a difference, and is as uncertain as the deaths behind it.
                                    double scale = outcome.equals("gain")
                                            ? ode.mean(variant, "cost_of_deaths") / 1e6
                                            : printed.value();
                                    return List.of(
                                            table,
                                            QUARANTINE.get(i / columns),
                                            TRACING.get(i % columns),
                                            TESTING.get(i % columns),
                                            printed.text(),
                                            printed.show(ode.mean(variant, outcome), 2),
                                            printed.show(leap.outcome(variant, outcome), 2),
                                            findings.verdict(
                                                    printed.isMetBy(ode.mean(variant, outcome), TOLERANCE * scale),
                                                    reason(table, i / columns, i % columns)));
                                })
                                .toList());
            });
        }
    }

    private static @Nullable String reason(String table, int row, int column) {
        return column >= 5
                ? SHIFT
                : table.equals("3C") && row == 5 ? RAMP : table.equals("A1 pAR=0.8") ? MOSTLY_SILENT : null;
    }

    private void drawPaths() {
        HornsteinPath path = new HornsteinPath(Map.of());
        try (SimulatedScenario actual =
                        new SimulatedScenario(path.scenario(false).patched("simulation: {replicates: 16}"));
                SimulatedScenario other = new SimulatedScenario(path.scenario(true)
                        .withVariants("{0.5: {}, 0.7: {parameters: {q: 0.7}}}")
                        .patched("simulation: {replicates: 16}"))) {
            findings.charts(
                    "The actual path, and the alternative with no fall in employment from March to October",
                    Stream.of("infectious_pct", "deaths_pct")
                            .map(series -> new Chart(
                                    series,
                                    "days from 19 March 2020",
                                    "% of people",
                                    List.of(
                                            actual.curve("actual", "base", series),
                                            other.curve("alternative", "0.5", series),
                                            other.curve("alternative, quarantine 0.7", "0.7", series))))
                            .toList());
            findings.paragraph(String.format(
                    Locale.ROOT,
                    "Run forward on the actual path, the model has %,.0f deaths by the end of 2020. The smoothed reports have %,.0f.",
                    actual.mean("base", "deaths"),
                    path.deaths()));
        }
    }
}
