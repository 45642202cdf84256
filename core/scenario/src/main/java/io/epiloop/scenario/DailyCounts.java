package io.epiloop.scenario;

import io.epiloop.table.internal.DataTable;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.hipparchus.util.ArithmeticUtils;
import org.jspecify.annotations.Nullable;

/**
 * A count on each of some consecutive days.
 *
 * @param before what a cumulative series had reached before the first day
 */
public record DailyCounts(LocalDate first, double[] values, double before) {
    public enum Kind {
        DAILY,
        CUMULATIVE
    }

    /** What a missing day means. */
    public enum Gaps {
        /** Nothing happened. */
        ZERO,
        /** The next report covers it, and is shared out evenly. */
        SPREAD
    }

    private static final int FEWEST_TO_TELL = 14;
    private static final int FEWEST_STEADY = 7;
    private static final int MOST_DAYS = 40_000;

    /** A null choice is taken from the values where they leave no doubt, and is otherwise asked for. */
    public static DailyCounts of(
            NavigableMap<LocalDate, Double> reports,
            @Nullable Kind given,
            @Nullable Gaps gaps,
            Consumer<String> notes) {
        Kind kind = given == null
                ? tell(reports.values().stream().mapToDouble(value -> value).toArray())
                : given;
        // The first of regular reports covers a whole period, as the others do.
        int lead = gaps == Gaps.SPREAD && kind == Kind.DAILY ? periodDays(reports) - 1 : 0;
        LocalDate first = reports.firstKey().minusDays(lead);
        long days = ChronoUnit.DAYS.between(first, reports.lastKey()) + 1;
        if (days > MOST_DAYS) {
            throw new InvalidScenarioException(
                    0,
                    "the dates run from " + reports.firstKey() + " to " + reports.lastKey()
                            + "; check them, or give --date-order");
        }
        double[] values = new double[(int) days];
        double before = kind == Kind.CUMULATIVE ? reports.firstEntry().getValue() : 0;
        double previous = before;
        int covered = -1;
        List<String> corrections = new ArrayList<>();
        for (Map.Entry<LocalDate, Double> report : reports.entrySet()) {
            int day = (int) ChronoUnit.DAYS.between(first, report.getKey());
            if (day > covered + 1 && gaps == null) {
                throw new InvalidScenarioException(
                        0,
                        (days - reports.size()) + " day(s) have no value, the first being "
                                + reports.firstKey().plusDays(covered + 1L)
                                + "; give --gaps zero if nothing happened on them, or --gaps spread if the next report covers them");
            }
            double count = report.getValue() - (kind == Kind.CUMULATIVE ? previous : 0);
            int from = gaps == Gaps.SPREAD ? covered + 1 : day;
            Arrays.fill(values, from, day + 1, count / (day + 1 - from));
            if (count < 0) {
                corrections.add(report.getKey() + " (" + Numbers.text(count) + ")");
            }
            previous = report.getValue();
            covered = day;
        }
        notes.accept("the counts are " + kind.name().toLowerCase(Locale.ROOT) + ", from " + reports.firstKey() + " to "
                + reports.lastKey() + ", and come to "
                + Numbers.text(Numbers.rounded(before + Arrays.stream(values).sum(), 12)));
        if (lead > 0) {
            notes.accept("the first report is spread over " + (lead + 1) + " days like the others, from " + first);
        }
        if (!corrections.isEmpty()) {
            notes.accept("negative corrections, which are kept: " + DataTable.listed(corrections));
        }
        // The first total says nothing about its own day.
        return before == 0 || days == 1
                ? new DailyCounts(first, values, before)
                : new DailyCounts(first.plusDays(1), Arrays.copyOfRange(values, 1, values.length), before);
    }

    /** The longest period on whose multiples all reports fall: 7 for weekly ones. It takes three reports to tell. */
    private static int periodDays(NavigableMap<LocalDate, Double> reports) {
        return reports.size() < 3
                ? 1
                : reports.keySet().stream()
                        .mapToInt(date -> (int) ChronoUnit.DAYS.between(reports.firstKey(), date))
                        .reduce(0, ArithmeticUtils::gcd);
    }

    /** Totals hardly ever fall, and daily counts do so all the time. */
    private static Kind tell(double[] values) {
        long rises = IntStream.range(1, values.length)
                .filter(i -> values[i] > values[i - 1])
                .count();
        long falls = IntStream.range(1, values.length)
                .filter(i -> values[i] < values[i - 1])
                .count();
        double peak = Arrays.stream(values).max().orElseThrow();
        if (rises + falls >= FEWEST_TO_TELL && 20 * falls <= rises && values[values.length - 1] >= 0.9 * peak) {
            return Kind.CUMULATIVE;
        }
        // A running total that stood still throughout would be a file of no events at all.
        boolean isSteady = rises + falls == 0 && peak > 0 && values.length >= FEWEST_STEADY;
        if (isSteady || (rises + falls >= FEWEST_TO_TELL && 4 * falls >= rises)) {
            return Kind.DAILY;
        }
        throw new InvalidScenarioException(
                0, "the values may be daily counts or running totals; give --counts daily or cumulative");
    }
}
