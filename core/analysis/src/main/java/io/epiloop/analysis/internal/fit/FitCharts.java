package io.epiloop.analysis.internal.fit;

import io.epiloop.analysis.Chart;
import io.epiloop.analysis.Chart.Curve;
import io.epiloop.analysis.Results;
import io.epiloop.protocol.Conclusion;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.correlation.PearsonsCorrelation;
import org.jspecify.annotations.Nullable;

/** The charts of a fit: the data over their bands, priors against posteriors, and pairs of parameters. */
public final class FitCharts {
    public static final String CAPTION =
            "The bands hold the middle 50% and 95% of what might be observed. Their forecast is that of the"
                    + " scenario without its variants and feedback policies. The pairs of parameters are those that are most closely tied.";

    private static final int MOST_STREAMS = 12;
    private static final int MOST_PAIRS = 6;
    private static final int MOST_DOTS = 500;

    private FitCharts() {}

    /** None for a run without a fit. */
    public static List<Chart> of(Results results) {
        Conclusion.Fit fit = results.conclusion().getFit();
        LocalDate start = results.scenario().variants().get(0).simulation().startDate();
        return Stream.of(
                        fit.getPredictionsList().stream()
                                .limit(MOST_STREAMS)
                                .map(stream -> data(stream, fit.getLastDay(), start)),
                        fit.getParametersList().stream()
                                .filter(parameter -> parameter.getGridCount() > 1)
                                .map(FitCharts::density),
                        pairs(fit.getParametersList()))
                .flatMap(charts -> charts)
                .toList();
    }

    private static Chart data(Conclusion.Fit.Prediction stream, double lastDay, @Nullable LocalDate start) {
        double[] days = array(stream.getDaysList());
        double[] data = array(stream.getDataList());
        int fitted = (int) Arrays.stream(days).filter(day -> day <= lastDay).count();
        List<Curve> curves =
                new ArrayList<>(List.of(fan("fitted", stream, 0, fitted), dots("data", days, data, 0, fitted)));
        if (fitted < days.length) {
            curves.add(fan("forecast", stream, Math.max(0, fitted - 1), days.length));
        }
        if (Arrays.stream(data, fitted, days.length).anyMatch(Double::isFinite)) {
            curves.add(dots("held back", days, data, fitted, days.length));
        }
        curves.removeIf(curve -> curve.x().length == 0);
        return new Chart(
                stream.getName(),
                start == null ? "day" : "days from " + start,
                stream.getName(),
                Chart.Kind.CURVES,
                curves,
                start);
    }

    private static Curve fan(String name, Conclusion.Fit.Prediction stream, int from, int to) {
        IntFunction<double[]> level = place -> IntStream.range(from, to)
                .mapToDouble(row -> stream.getQuantiles(place * stream.getDaysCount() + row))
                .toArray();
        return new Curve(
                name,
                array(stream.getDaysList().subList(from, to)),
                level.apply(2),
                IntStream.of(0, 4, 1, 3).mapToObj(level).toList(),
                List.of(),
                Curve.Role.MAIN);
    }

    private static Curve dots(String name, double[] x, double[] y, int from, int to) {
        return new Curve(
                name,
                Arrays.copyOfRange(x, from, to),
                Arrays.copyOfRange(y, from, to),
                List.of(),
                List.of(),
                Curve.Role.DATA);
    }

    /** The posterior is a histogram with a bin round each point of the grid. */
    private static Chart density(Conclusion.Fit.Parameter parameter) {
        double[] grid = array(parameter.getGridList());
        double width = grid[1] - grid[0];
        double[] density = new double[grid.length];
        for (double draw : parameter.getDrawsList()) {
            long bin = Math.round((draw - grid[0]) / width);
            if (bin >= 0 && bin < grid.length) {
                density[(int) bin] += 1 / (width * parameter.getDrawsCount());
            }
        }
        return new Chart(
                parameter.getName(),
                parameter.getName(),
                "density",
                List.of(
                        Curve.line("posterior", grid, density),
                        Curve.line("prior", grid, array(parameter.getPriorDensityList()))));
    }

    private static Stream<Chart> pairs(List<Conclusion.Fit.Parameter> parameters) {
        record Pair(Conclusion.Fit.Parameter across, Conclusion.Fit.Parameter up, double tie) {}
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0; i < parameters.size(); i++) {
            for (Conclusion.Fit.Parameter up : parameters.subList(i + 1, parameters.size())) {
                double tie = new PearsonsCorrelation()
                        .correlation(array(parameters.get(i).getDrawsList()), array(up.getDrawsList()));
                pairs.add(new Pair(parameters.get(i), up, Math.abs(tie)));
            }
        }
        return pairs.stream()
                .sorted(Comparator.comparingDouble(Pair::tie).reversed())
                .limit(MOST_PAIRS)
                .map(pair -> cloud(pair.across(), pair.up()));
    }

    private static Chart cloud(Conclusion.Fit.Parameter across, Conclusion.Fit.Parameter up) {
        List<Integer> shown = IntStream.range(0, Math.min(MOST_DOTS, up.getDrawsCount()))
                .boxed()
                .sorted(Comparator.comparingDouble(across::getDraws))
                .toList();
        double[] x = shown.stream().mapToDouble(across::getDraws).toArray();
        return new Chart(
                up.getName() + " against " + across.getName(),
                across.getName(),
                up.getName(),
                Chart.Kind.SCATTER,
                List.of(dots(
                        "posterior", x, shown.stream().mapToDouble(up::getDraws).toArray(), 0, x.length)));
    }

    private static double[] array(List<Double> values) {
        return values.stream().mapToDouble(value -> value).toArray();
    }
}
