package io.epiloop.reproduce;

import io.epiloop.analysis.Chart;
import io.epiloop.scenario.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reproduces Berger, Herkenhoff and Mongey: Tables 7 to 9, the claims in the text, and Figures 6 and 7. The model is
 * examples/berger.yaml.
 */
final class Berger {
    private static final int[] DAYS = {100, 200, 300, 600};
    private static final List<String> CASES = List.of("baseline", "common", "testing");

    /** For each case: deaths on the four days, output on them, the peak of symptomatic cases and its day. */
    private static final List<List<String>> TABLES =
            """
            10013 2572026 3037155 3040479 1.00 0.91 0.99 0.99 68368137 166
            731   23989   228605  879634  0.72 0.58 0.55 0.90 6288619  341
            603   12306   102605  868471  0.75 0.65 0.62 0.91 5921942  403
            """.lines().map(line -> List.of(line.split(" +"))).toList();

    private static final String ORIGINS =
            "Table 9 counts the baseline's peak day from the first infections, and the other two from 2 days later. All are counted from the first infections here.";

    private Berger() {}

    /**
     * Adds the tables' quantities to the example's outcomes. Each is read {@code early} days before the end of its day.
     */
    private static Scenario withTables(Scenario example, String early) {
        String outcomes = Arrays.stream(DAYS)
                .mapToObj(day -> String.format(
                        Locale.ROOT,
                        "  deaths_%1$d: at(D, %1$d - %2$s)\n  output_%1$d: at(output, %1$d - %2$s)\n",
                        day,
                        early))
                .collect(Collectors.joining());
        return example.patched("outcomes:\n" + outcomes);
    }

    static Scenario atWholeDays() {
        return withTables(SimulatedScenario.example("berger"), "0");
    }

    /** The authors take 14 steps a day, record a day one step before its end, and start the vaccine a step before day 503. */
    static Scenario asComputedInThePaper() {
        Scenario stepped = SimulatedScenario.example("berger").patched("""
                parameters: {vaccine_day: 503 - 1/14}
                model: {helpers: {recorded: "abs(t + 1/14 - floor(t + 0.5)) < 0.01"}}
                outcomes:
                  peak_symptomatic: peak(symptomatic * recorded)
                  peak_day: floor(peak_day(symptomatic * recorded) + 0.5)
                simulation: {method: euler, step: 1/14, report_every: 1/14, replicates: 1}
                """);
        return withTables(stepped, "1/14");
    }

    static void reproduce(Findings findings) {
        try (MethodComparison methods = new MethodComparison(
                new SimulatedScenario(asComputedInThePaper()),
                new SimulatedScenario(atWholeDays().patched(MethodComparison.ODE)),
                new SimulatedScenario(atWholeDays()))) {
            compareTables(findings, methods);
            compareClaims(findings, methods);
            compareSolutions(findings);
            draw(findings, methods.leap(), "Figure 6: quarantine halves meetings", CASES);
            draw(
                    findings,
                    methods.leap(),
                    "Figure 7: quarantine cuts meetings to 30%",
                    List.of("strong_common", "strong_testing"));
        }
    }

    private static void compareTables(Findings findings, MethodComparison methods) {
        findings.heading("Tables 7 to 9: deaths and output by day, and the peak of symptomatic cases");
        List<List<String>> rows = new ArrayList<>();
        for (int column = 0; column < 2 * DAYS.length + 2; column++) {
            String outcome = column < 2 * DAYS.length
                    ? (column < DAYS.length ? "deaths_" : "output_") + DAYS[column % DAYS.length]
                    : column == 2 * DAYS.length ? "peak_symptomatic" : "peak_day";
            for (int i = 0; i < CASES.size(); i++) {
                rows.add(methods.row(
                        findings,
                        CASES.get(i),
                        outcome,
                        new PrintedNumber(TABLES.get(i).get(column)),
                        0,
                        outcome.equals("peak_day") && i > 0 ? ORIGINS : null));
            }
        }
        findings.table(MethodComparison.HEADINGS, rows);
        findings.paragraph(
                "The verdict is on euler, to the printed digit. It follows the authors' code where that differs from their text: transmission comes from"
                        + " equation 1 and not from Table 4's 0.0091, the vaccine reaches 0.1% per step and not per day, and days count from the first infections and not from the hundredth case.");
        findings.paragraph(
                "Leap runs all 340 million people, 100 times. It and ode are read at whole days, one step later than the paper's records.");
    }

    private static void compareClaims(Findings findings, MethodComparison methods) {
        findings.heading("Claims in the text");
        List<List<String>> rows = new ArrayList<>();
        String delay = "The text's round figures for the delay do not follow from the model, nor exactly from Table 9.";
        claim(
                findings,
                methods,
                rows,
                "peak against baseline, %: common",
                "-90.80",
                null,
                run -> change(run, "common", "peak_symptomatic"));
        claim(
                findings,
                methods,
                rows,
                "peak against baseline, %: testing",
                "-91.34",
                null,
                run -> change(run, "testing", "peak_symptomatic"));
        claim(
                findings,
                methods,
                rows,
                "days by which the peak is delayed: common",
                "170",
                delay,
                run -> run.mean("common", "peak_day") - run.mean("baseline", "peak_day"));
        claim(
                findings,
                methods,
                rows,
                "days by which the peak is delayed: testing",
                "250",
                delay,
                run -> run.mean("testing", "peak_day") - run.mean("baseline", "peak_day"));
        claim(
                findings,
                methods,
                rows,
                "first-year output, testing over common, %",
                "10",
                "The gain passes 10% on single days, as Table 8 shows for day 200, but not over the year.",
                run -> 100 * (firstYear(run, "testing") / firstYear(run, "common") - 1));
        claim(
                findings,
                methods,
                rows,
                "deaths, testing over common",
                "1.0",
                null,
                run -> run.mean("testing", "deaths") / run.mean("common", "deaths"));
        claim(
                findings,
                methods,
                rows,
                "deaths, strong_testing over strong_common",
                "1.0",
                null,
                run -> run.mean("strong_testing", "deaths") / run.mean("strong_common", "deaths"));
        findings.table(List.of("quantity", "published", "euler", "ode", "leap", "verdict"), rows);
    }

    private static void claim(
            Findings findings,
            MethodComparison methods,
            List<List<String>> rows,
            String name,
            String text,
            @Nullable String reason,
            ToDoubleFunction<SimulatedScenario> measure) {
        PrintedNumber printed = new PrintedNumber(text);
        double euler = measure.applyAsDouble(methods.euler());
        rows.add(List.of(
                name,
                text,
                printed.show(euler, 1),
                printed.show(measure.applyAsDouble(methods.ode()), 1),
                printed.show(measure.applyAsDouble(methods.leap()), 1),
                findings.verdict(printed.isMetBy(euler, 0), reason)));
    }

    private static double change(SimulatedScenario run, String variant, String outcome) {
        return 100 * (run.mean(variant, outcome) / run.mean("baseline", outcome) - 1);
    }

    private static double firstYear(SimulatedScenario run, String variant) {
        double[] output = run.means(variant, "output");
        return Arrays.stream(output, 0, 365 * (output.length - 1) / DAYS[DAYS.length - 1])
                .sum();
    }

    private static void draw(Findings findings, SimulatedScenario leap, String heading, List<String> cases) {
        findings.charts(
                heading,
                Stream.of("reported_cases", "symptomatic", "D", "output", "tests", "well_being")
                        .map(series -> new Chart(
                                series.equals("D") ? "deaths" : series,
                                "day",
                                series,
                                cases.stream()
                                        .map(name -> leap.curve(name, name, series))
                                        .toList()))
                        .toList());
    }

    /**
     * Solves for the multiple of a lever's 1% at which a variant with testing has as many deaths as the reference
     * variant.
     */
    static double equalDeaths(String variant, String lever, String reference, String simulation) {
        try (SimulatedScenario solved = new SimulatedScenario(
                SimulatedScenario.example("berger").patched(simulation).patched("""
         parameters: {factor: 1}
         variants: {%s: {model: {levers: {%s: factor * 0.01}}}}
         solve: {variant: %1$s, parameter: factor, min: 0, max: 1, outcome: deaths, equals: %s}
         """.formatted(
                                variant, lever, reference)))) {
            return solved.found();
        }
    }

    private static void compareSolutions(Findings findings) {
        findings.heading("How much less quarantine testing allows, at equal deaths");
        List<List<String>> rows = new ArrayList<>();
        for (List<String> search : List.of(
                List.of("Δ", "0.2", "testing", "confine_negative", "common"),
                List.of("ψ", "0.3", "strong_testing", "confine_unknown", "strong_common"))) {
            PrintedNumber printed = new PrintedNumber(search.get(1));
            double root = equalDeaths(search.get(2), search.get(3), search.get(4), MethodComparison.ODE);
            rows.add(List.of(
                    search.get(0),
                    printed.text(),
                    printed.show(root, 3),
                    findings.verdict(printed.isMetBy(root, 0), null)));
        }
        findings.table(List.of("factor", "published", "solved, ode", "verdict"), rows);
    }
}
