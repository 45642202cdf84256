package io.epiloop.analysis;

import io.epiloop.analysis.internal.report.Frontier;
import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Plots the variants by the means of two outcomes, and finds their Pareto front. A variant is on the front if no other is as good in
 * both outcomes and better in one. The variants of a {@link Frontier} are a yardstick and no rivals, and get a line of their own.
 */
public final class CostMap {
    private static final int MOST_LABELS = 30;
    private static final int WIDTH = 64;
    private static final int HEIGHT = 14;

    private record Point(String variant, Estimate x, Estimate y) {}

    private final String xOutcome;
    private final String yOutcome;
    private final List<Point> points;
    private final Frontier frontier;
    private final List<Point> rivals;
    private final Set<Point> front;

    public CostMap(Scenario scenario, List<OutcomeTable.Row> outcomes, String xOutcome, String yOutcome) {
        this.xOutcome = xOutcome;
        this.yOutcome = yOutcome;
        Map<String, Estimate> ys = outcomes.stream()
                .filter(row -> row.outcome().equals(yOutcome) && Double.isFinite(row.mean()))
                .collect(Collectors.toMap(OutcomeTable.Row::variant, OutcomeTable.Row::estimate));
        points = outcomes.stream()
                .filter(row ->
                        row.outcome().equals(xOutcome) && Double.isFinite(row.mean()) && ys.containsKey(row.variant()))
                .map(row -> new Point(row.variant(), row.estimate(), Objects.requireNonNull(ys.get(row.variant()))))
                .sorted(Comparator.comparingDouble(point -> point.x().mean()))
                .toList();
        int signX = scenario.question().comparison().higherIsBetter().contains(xOutcome) ? -1 : 1;
        int signY = scenario.question().comparison().higherIsBetter().contains(yOutcome) ? -1 : 1;
        frontier = new Frontier(scenario, outcomes);
        rivals = points.stream().filter(point -> !isOnFrontier(point)).toList();
        front = rivals.stream()
                .filter(point -> rivals.stream().noneMatch(other -> {
                    double x = signX * (other.x().mean() - point.x().mean());
                    double y = signY * (other.y().mean() - point.y().mean());
                    return x <= 0 && y <= 0 && x + y < 0;
                }))
                .collect(Collectors.toSet());
    }

    /** The map that the scenario asks for with {@code compare.cost_map}, if any. */
    static Optional<CostMap> asked(Scenario scenario, List<OutcomeTable.Row> outcomes) {
        List<String> axes = scenario.question().comparison().costMap();
        return axes.isEmpty()
                ? Optional.empty()
                : Optional.of(new CostMap(scenario, outcomes, axes.get(0), axes.get(1)));
    }

    private boolean isOnFrontier(Point point) {
        return frontier.variants().contains(point.variant());
    }

    public Chart chart() {
        List<Point> best = points.stream().filter(front::contains).toList();
        List<Point> yardstick = points.stream().filter(this::isOnFrontier).toList();
        List<Chart.Curve> curves = new ArrayList<>();
        if (!yardstick.isEmpty()) {
            Point first = yardstick.get(0);
            curves.add(line("frontier", yardstick));
            curves.add(
                    dots("frontier", yardstick, point -> point.equals(first) ? "frontier of " + frontier.name() : ""));
        }
        if (!rivals.isEmpty()) {
            curves.add(line("Pareto front", best));
            curves.add(dots(
                    "mean",
                    rivals,
                    point -> rivals.size() <= MOST_LABELS || (front.contains(point) && best.size() <= MOST_LABELS)
                            ? point.variant()
                            : ""));
        }
        return new Chart(
                "Means with 95% intervals; "
                        + (yardstick.isEmpty()
                                ? "the line joins the Pareto front"
                                : "lines join the frontier and the Pareto front"),
                xOutcome,
                yOutcome,
                Chart.Kind.SCATTER,
                curves);
    }

    private static Chart.Curve line(String name, List<Point> some) {
        return Chart.Curve.line(name, column(some, p -> p.x().mean()), column(some, p -> p.y().mean()));
    }

    private static Chart.Curve dots(String name, List<Point> some, Function<Point, String> label) {
        return new Chart.Curve(
                name,
                column(some, p -> p.x().mean()),
                column(some, p -> p.y().mean()),
                List.of(
                        column(some, p -> p.x().low()),
                        column(some, p -> p.x().high()),
                        column(some, p -> p.y().low()),
                        column(some, p -> p.y().high())),
                some.stream().map(label).toList(),
                Chart.Curve.Role.MAIN);
    }

    Exhibit exhibit() {
        boolean hasShortfalls = frontier.isTradeOffOf(xOutcome, yOutcome) && !rivals.isEmpty();
        List<String> headings =
                new ArrayList<>(List.of("", "variant", xOutcome, "95% interval", yOutcome, "95% interval", "front"));
        List<List<String>> rows = new ArrayList<>();
        for (Point p : points) {
            List<String> row = new ArrayList<>(List.of(
                    Integer.toString(rows.size() + 1),
                    p.variant(),
                    p.x().show(p.x().mean()),
                    p.x().interval(),
                    p.y().show(p.y().mean()),
                    p.y().interval(),
                    isOnFrontier(p) ? "frontier" : front.contains(p) ? "yes" : "no"));
            if (hasShortfalls) {
                row.add(isOnFrontier(p) ? "" : shortfall(p));
            }
            rows.add(row);
        }
        if (hasShortfalls) {
            headings.add("shortfall");
        }
        return new Exhibit(
                "Cost map",
                "No other variant beats one on the Pareto front in both outcomes."
                        + (frontier.variants().isEmpty() ? "" : " The frontier does not count in that.")
                        + (hasShortfalls
                                ? " The shortfall is by how much " + frontier.objective()
                                        + " is worse than on the frontier, at the same " + frontier.bounded() + "."
                                : ""),
                headings,
                rows,
                points.size() < 2 ? List.of() : sketch());
    }

    private String shortfall(Point point) {
        OptionalDouble shortfall = frontier.shortfallOf(point.variant());
        return shortfall.isPresent() ? Numbers.text(Numbers.rounded(shortfall.getAsDouble(), 3)) : "beyond its ends";
    }

    private String mark(int index) {
        if (isOnFrontier(points.get(index))) {
            return "+";
        }
        boolean best = front.contains(points.get(index));
        return points.size() > MOST_LABELS ? (best ? "*" : "o") : (index + 1) + (best ? "*" : "");
    }

    /** The map in characters, for the terminal. */
    private List<String> sketch() {
        Estimate xs = range(Point::x);
        Estimate ys = range(Point::y);
        char[][] cells = new char[HEIGHT][];
        Arrays.setAll(cells, row -> " ".repeat(WIDTH + 3).toCharArray());
        for (Point p : points) {
            int column = cellOf(xs, p.x().mean(), WIDTH);
            if (Double.isFinite(p.x().low() + p.y().low())) {
                Arrays.fill(
                        cells[cellOf(ys, p.y().mean(), HEIGHT)],
                        cellOf(xs, p.x().low(), WIDTH),
                        cellOf(xs, p.x().high(), WIDTH) + 1,
                        '-');
                IntStream.rangeClosed(cellOf(ys, p.y().low(), HEIGHT), cellOf(ys, p.y().high(), HEIGHT))
                        .forEach(row -> cells[row][column] = '|');
            }
        }
        IntStream.range(0, points.size())
                .boxed()
                .sorted(Comparator.comparing(i -> front.contains(points.get(i))))
                .forEach(i -> mark(i).getChars(
                                0,
                                mark(i).length(),
                                cells[cellOf(ys, points.get(i).y().mean(), HEIGHT)],
                                cellOf(xs, points.get(i).x().mean(), WIDTH)));
        List<String> lines = new ArrayList<>(List.of(yOutcome + ", " + ys.interval() + " (* marks the front"
                + (frontier.variants().isEmpty() ? ")" : ", + the frontier)")));
        IntStream.range(0, HEIGHT)
                .forEach(row -> lines.add((": " + new String(cells[HEIGHT - 1 - row])).stripTrailing()));
        lines.add("+" + ".".repeat(WIDTH + 1) + " " + xOutcome + ", " + xs.interval());
        return lines;
    }

    private Estimate range(Function<Point, Estimate> axis) {
        DoubleSummaryStatistics ends = points.stream()
                .map(axis)
                .flatMapToDouble(each -> DoubleStream.of(each.low(), each.mean(), each.high()))
                .filter(Double::isFinite)
                .summaryStatistics();
        return new Estimate(ends.getAverage(), ends.getMin(), ends.getMax());
    }

    private static int cellOf(Estimate range, double value, int cells) {
        return (int) Math.round((cells - 1) * (value - range.low()) / (range.high() - range.low()));
    }

    private static double[] column(List<Point> some, ToDoubleFunction<Point> value) {
        return some.stream().mapToDouble(value).toArray();
    }
}
