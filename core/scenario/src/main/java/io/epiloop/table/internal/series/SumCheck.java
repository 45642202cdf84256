package io.epiloop.table.internal.series;

import io.epiloop.table.internal.Totals;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Compares a series that may be a total with the sum of the other series.
 *
 * @param totals its values on the dates that both cover, except where both are 0
 * @param sums the sums of the other series on the same dates
 */
record SumCheck(NavigableMap<LocalDate, Double> series, double[] totals, double[] sums) {
    /** On fewer dates, a part may equal the sum of the others by chance. */
    private static final int FEWEST_DATES = 3;

    /** More evidence is needed for a subtotal among many small groups, or for a total of several levels. */
    private static final int FEWEST_CHANGES = 10;

    private static final int MOST_LEVELS = 4;
    private static final double NEAR = 0.05;

    /** A national row may hold this share of deaths that no region has. */
    private static final double UNALLOCATED = 0.15;

    private static final int LONGEST_LAG = 7;

    /** Whether a series is close to the sum of the others once it is moved by a few days. */
    static boolean isNearAfterLag(NavigableMap<LocalDate, Double> series, NavigableMap<LocalDate, Double> others) {
        return IntStream.rangeClosed(-LONGEST_LAG, LONGEST_LAG).anyMatch(lag -> {
            NavigableMap<LocalDate, Double> moved = new TreeMap<>();
            series.forEach((date, value) -> moved.put(date.plusDays(lag), value));
            SumCheck check = of(moved, others);
            return check.isBeyondChance(false) && check.isNear();
        });
    }

    static SumCheck of(NavigableMap<LocalDate, Double> series, NavigableMap<LocalDate, Double> others) {
        // While both are reported, a date that only one of them lists counts as 0 for the other.
        List<double[]> pairs = Stream.concat(series.keySet().stream(), others.keySet().stream())
                .filter(date -> spans(series, date) && spans(others, date))
                .distinct()
                .sorted()
                .map(date -> new double[] {series.getOrDefault(date, 0.0), others.getOrDefault(date, 0.0)})
                .filter(pair -> !Double.isNaN(pair[0] + pair[1]) && (pair[0] != 0 || pair[1] != 0))
                .toList();
        return new SumCheck(
                series,
                pairs.stream().mapToDouble(pair -> pair[0]).toArray(),
                pairs.stream().mapToDouble(pair -> pair[1]).toArray());
    }

    private static boolean spans(NavigableMap<LocalDate, Double> series, LocalDate date) {
        return series.floorKey(date) != null && series.ceilingKey(date) != null;
    }

    /** How often the others count everything: twice, if they are districts and the regions that those add up to. */
    long times() {
        return Math.max(1, Math.round(ratio()));
    }

    boolean isExact() {
        long times = times();
        return totals.length > 0
                && IntStream.range(0, totals.length).allMatch(i -> Totals.equalsExactly(times * totals[i], sums[i]));
    }

    /** Whether it is close to the sum, like a national total that also counts a few deaths with no region. */
    boolean isNear() {
        long near = IntStream.range(0, totals.length)
                .filter(i -> Math.abs(totals[i] - sums[i]) <= NEAR * Math.abs(totals[i]))
                .count();
        return Math.abs(ratio() - 1) < NEAR && near >= 0.8 * totals.length;
    }

    /**
     * Whether it is a little above the sum, and hardly ever below. A region that is as large as the rest together would
     * fall on both sides, or be far above it while the epidemic is mostly there.
     */
    boolean staysJustAbove() {
        long below = IntStream.range(0, totals.length)
                .filter(i -> totals[i] < sums[i])
                .count();
        // Among small counts, one or two deaths are a large share.
        long farAbove = IntStream.range(0, totals.length)
                .filter(i -> totals[i] - sums[i] > Math.max(2, 2 * UNALLOCATED * totals[i]))
                .count();
        return isBeyondChance(false)
                && ratio() >= 1 - UNALLOCATED
                && ratio() <= 1
                && below <= 0.05 * totals.length
                && farAbove <= 0.2 * totals.length;
    }

    /** Whether the others come to between two thirds and four thirds of it. */
    boolean isOfLikeSize() {
        return Math.abs(ratio() - 1) <= 1.0 / 3;
    }

    boolean hasEnoughDates() {
        return totals.length >= FEWEST_DATES;
    }

    /** Whether there are enough values for their agreement to mean something. */
    boolean isBeyondChance(boolean isWholeTable) {
        long changes = IntStream.range(1, totals.length)
                .filter(i -> totals[i] != totals[i - 1])
                .count();
        return (isWholeTable && times() == 1)
                ? hasEnoughDates()
                : (changes >= FEWEST_CHANGES && times() <= MOST_LEVELS);
    }

    boolean hasTotalOn(LocalDate date) {
        return !Double.isNaN(series.getOrDefault(date, Double.NaN));
    }

    private double ratio() {
        return Arrays.stream(sums).sum() / Arrays.stream(totals).sum();
    }
}
