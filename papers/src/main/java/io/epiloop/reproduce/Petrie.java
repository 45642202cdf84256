package io.epiloop.reproduce;

import io.epiloop.analysis.Chart;
import io.epiloop.scenario.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reproduces the worked examples and figures of Petrie and Masel's static model, and tests their main claim in closed
 * loop.
 */
final class Petrie {
    /**
     * The app's value in millions of dollars for each day averted. Of 10 million people, 2% test positive. 20% of cases
     * and of contacts have the app, half of the cases report, and half of the contacts comply. A case has 1/0.06
     * contacts, and a quarantine costs $1,500.
     */
    static final double APP_MILLIONS = 10 * 0.02 * 0.2 * 0.5 / 0.06 * 0.2 * 0.5 * 1500;

    private Petrie() {}

    static void reproduce(Findings findings) {
        workedExamples(findings);
        figures(findings);
        PetrieClosedLoop.reproduce(findings);
    }

    private static List<String> row(
            Findings findings, String name, String text, double computed, @Nullable String reason) {
        PrintedNumber printed = new PrintedNumber(text);
        return List.of(name, text, printed.show(computed, 2), findings.verdict(printed.isMetBy(computed, 0), reason));
    }

    private static void workedExamples(Findings findings) {
        findings.heading("Worked examples");
        QuarantineValue linear = new QuarantineValue(QuarantineValue.LINEAR);
        double informed = QuarantineValue.daysAvertedByApp(true, 0.02);
        double uninformed = QuarantineValue.daysAvertedByApp(false, 0.02);
        findings.table(
                List.of("quantity", "published", "computed", "verdict"),
                List.of(
                        row(
                                findings,
                                "threshold in British Columbia",
                                "0.0001",
                                linear.threshold(20 * 10 + 100 * 4, 5e6, 0, 0.5),
                                null),
                        row(
                                findings,
                                "threshold in North Dakota, %",
                                "0.6",
                                100 * linear.threshold(400 * 10 + 400 * 4, 8e5, 0, 0.5),
                                "The paper rounds its 5,600 free infectious people to 5,000 before it divides."),
                        row(findings, "dollars per random test", "225", QuarantineValue.ofTest(0.5, 0), null),
                        row(findings, "days averted, knowing indoors from outdoors", "2.32", informed, null),
                        row(findings, "days averted, not knowing", "2.05", uninformed, null),
                        row(findings, "value of the app, knowing, $ million", "116", APP_MILLIONS * informed, null),
                        row(
                                findings,
                                "value of the app, not knowing, $ million",
                                "105",
                                APP_MILLIONS * uninformed,
                                "The paper's own figures give 116 × 2.05 / 2.32 = 102.5."),
                        row(findings, "dollars a head", "11.6", APP_MILLIONS * informed / 10, null),
                        row(findings, "dollars per app user", "58", APP_MILLIONS * informed / 2, null),
                        row(
                                findings,
                                "most by which a convex cost raises the threshold",
                                "4.1",
                                largestRatio(QuarantineValue.CUBIC),
                                null)));
        findings.paragraph(
                "The paper does not give its convex cost. x + 3x³ is a guess that fits its tenfold bound, so the last row confirms nothing."
                        + " Its threshold for Vietnam comes with no inputs, and cannot be checked.");
    }

    /**
     * The ratio of the threshold under this cost of isolation to that under the linear cost, as a function of the
     * distancing in force.
     */
    static DoubleUnaryOperator ratio(String cost) {
        QuarantineValue convex = new QuarantineValue(cost);
        QuarantineValue linear = new QuarantineValue(QuarantineValue.LINEAR);
        return distancing -> convex.threshold(1e8, 1e11, 0, distancing) / linear.threshold(1e8, 1e11, 0, distancing);
    }

    static double largestRatio(String cost) {
        return IntStream.range(0, 9990)
                .mapToDouble(i -> Math.max(1e-7, i / 1e4))
                .map(ratio(cost))
                .max()
                .orElseThrow();
    }

    private static Chart.Curve curve(String name, double from, double to, DoubleUnaryOperator function) {
        double[] x = IntStream.rangeClosed(0, 100)
                .mapToDouble(i -> from + (to - from) * i / 100)
                .toArray();
        return Chart.Curve.line(name, x, Arrays.stream(x).map(function).toArray());
    }

    private static void figures(Findings findings) {
        findings.charts(
                "The value of quarantine",
                List.of(
                        new Chart(
                                "Figure 3B: by prevalence and the shape of risk",
                                "prevalence, %",
                                "dollars a head and day",
                                DoubleStream.of(0.5, 1, 2, 5)
                                        .mapToObj(shape -> curve(
                                                "shape " + Numbers.text(shape),
                                                0.1,
                                                5,
                                                percent -> QuarantineValue.ofTracing(percent / 100, shape, 1)))
                                        .toList()),
                        new Chart(
                                "Figure 4: by immunity",
                                "susceptible share",
                                "dollars a head and day",
                                List.of(
                                        curve(
                                                "the immune distance too",
                                                0.42,
                                                1,
                                                share -> QuarantineValue.ofTracing(0.0055, 2, 1)),
                                        curve(
                                                "the immune are exempt",
                                                0.42,
                                                1,
                                                share -> QuarantineValue.ofTracing(0.0055, 2, share)))),
                        new Chart(
                                "Figure 2: the threshold under a convex cost",
                                "distancing",
                                "times the linear threshold",
                                List.of(curve("x + 3x³", 0.001, 0.99, ratio(QuarantineValue.CUBIC))))));
        findings.charts(
                "The value of testing and of information",
                List.of(
                        new Chart(
                                "One random test",
                                "prevalence, %",
                                "dollars",
                                DoubleStream.of(0.5, 0.7, 0.9)
                                        .mapToObj(sensitivity -> curve(
                                                "sensitivity " + Numbers.text(sensitivity),
                                                0.1,
                                                5,
                                                percent -> QuarantineValue.ofTest(sensitivity, percent / 100)))
                                        .toList()),
                        new Chart(
                                "Knowing indoors from outdoors",
                                "threshold",
                                "days averted per day offered",
                                List.of(
                                        curve(
                                                "knowing",
                                                0.01,
                                                0.1,
                                                threshold -> QuarantineValue.daysAvertedByApp(true, threshold)),
                                        curve(
                                                "not knowing",
                                                0.01,
                                                0.1,
                                                threshold -> QuarantineValue.daysAvertedByApp(false, threshold))))));
    }
}
