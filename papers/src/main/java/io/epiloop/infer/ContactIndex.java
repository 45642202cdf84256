package io.epiloop.infer;

import io.epiloop.expression.TimeTable;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * Hornstein's contact index (equation 29): measured contacts, relative to a day before the epidemic. Of 80 parts of all
 * contacts, 25 are at home, 20 at work and 35 social. The transmission rate is proportional to the square of the index.
 * Each array has one value a day, and keeps its last value after its file ends.
 *
 * @param away the share of work that is done away from home, relative to the baseline
 */
public record ContactIndex(double[] employment, double[] away, double[] social) {
    /**
     * The measurements. Mobility is the change from the baseline, as a fraction.
     *
     * @param homeShare the share of work that is done from home; may be empty
     * @param lagDays how many days earlier the mobility rows should be dated: 3 for a trailing 7-day mean
     */
    public record Sources(
            NavigableMap<LocalDate, Double> employment,
            NavigableMap<LocalDate, Double> homeShare,
            NavigableMap<LocalDate, Double> mobility,
            int lagDays,
            LocalDate baseline) {}

    static ContactIndex of(Sources sources, LocalDate first, int days) {
        MonotoneCubic jobs = curve(sources.employment(), first);
        MonotoneCubic home =
                curve(sources.homeShare().isEmpty() ? new TreeMap<>(Map.of(first, 0.0)) : sources.homeShare(), first);
        double base = (double) ChronoUnit.DAYS.between(first, sources.baseline());
        NavigableMap<Double, Double> moves = new TreeMap<>(Map.of(base, 1.0));
        sources.mobility()
                .forEach((date, change) ->
                        moves.put((double) (ChronoUnit.DAYS.between(first, date) - sources.lagDays()), 1 + change));
        TimeTable social = new TimeTable(numbers(moves.keySet()), numbers(moves.values()), true);
        return new ContactIndex(
                Inversion.each(days, t -> jobs.at(t) / jobs.at(base)),
                Inversion.each(days, t -> (1 - home.at(t)) / (1 - home.at(base))),
                Inversion.each(days, social::at));
    }

    double contacts(int t) {
        return (25 + 20 * employment[t] * away[t] + 35 * social[t]) / 80;
    }

    /**
     * Returns the index that would hold if employment and social life had moved smoothly from their level on day {@code
     * from} to that on day {@code to}. Working from home is unchanged.
     */
    ContactIndex bridged(int from, int to) {
        UnaryOperator<double[]> bridge = x -> Inversion.each(x.length, t -> {
            double u = (double) (t - from) / (to - from);
            return t <= from || t >= to ? x[t] : x[from] + (x[to] - x[from]) * u * u * (3 - 2 * u);
        });
        return new ContactIndex(bridge.apply(employment), away, bridge.apply(social));
    }

    /** Monthly figures that are dated on the first stand for the middle of their month. */
    private static MonotoneCubic curve(NavigableMap<LocalDate, Double> points, LocalDate first) {
        int shift = points.keySet().stream().allMatch(date -> date.getDayOfMonth() == 1) ? 14 : 0;
        return new MonotoneCubic(
                points.keySet().stream()
                        .mapToDouble(date -> (double) (ChronoUnit.DAYS.between(first, date) + shift))
                        .toArray(),
                numbers(points.values()));
    }

    private static double[] numbers(Collection<Double> values) {
        return values.stream().mapToDouble(value -> value).toArray();
    }
}
