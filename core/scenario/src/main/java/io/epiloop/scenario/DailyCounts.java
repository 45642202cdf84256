package io.epiloop.scenario;

import io.epiloop.table.internal.DataTable;
import java.time.LocalDate;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.hipparchus.util.ArithmeticUtils;
import org.jspecify.annotations.Nullable;

/**
 * A daily incidence series, such as deaths, on consecutive days from {@code first}.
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

    private static final int FEWEST_CHANGES_TO_INFER = 14;
    private static final int FEWEST_STEADY = 7;
    private static final int MOST_DAYS = 40_000;

    /** The words of a column's name that mean a count per period. "New" may also start the name of a place. */
    private static final Pattern PER_PERIOD = Pattern.compile("\\b(new(?! (york|jersey|mexico|hampshire|zealand|south"
            + "|brunswick|england|orleans|delhi|caledonia))|daily|weekly|inc|incident|incidence|per (day|week)"
            + "|neue?|nuov[ei]|nuev[oa]s|nov[oa]s|nouveaux)\\b");

    /**
     * Turns reports into daily counts. If the kind is null, it is inferred from the values. Where that is in doubt, or
     * days are missing and {@code gaps} is null, the exception names the option to give.
     */
    public static DailyCounts of(
            NavigableMap<LocalDate, Double> reports,
            @Nullable Kind given,
            @Nullable Gaps gaps,
            Consumer<String> notes) {
        return of(reports, "", given, gaps, notes);
    }

    /** The same for reports from a named column. A name such as new_deaths shows that rising values are no running total. */
    public static DailyCounts of(
            NavigableMap<LocalDate, Double> reports,
            String column,
            @Nullable Kind given,
            @Nullable Gaps gaps,
            Consumer<String> notes) {
        Kind kind = given == null
                ? inferKind(
                        reports.values().stream().mapToDouble(value -> value).toArray(), column, notes)
                : given;
        // The first of regular reports covers a whole period, as the others do.
        int leadDays = gaps == Gaps.SPREAD && kind == Kind.DAILY ? periodDays(reports) - 1 : 0;
        LocalDate first = reports.firstKey().minusDays(leadDays);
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
        if (leadDays > 0) {
            notes.accept("the first report is spread over " + (leadDays + 1) + " days like the others, from " + first);
        }
        noteAbsentReports(reports, gaps, notes);
        if (!corrections.isEmpty()) {
            notes.accept("negative corrections, which are kept: " + DataTable.listed(corrections));
        }
        // The first running total does not say how much of it fell on its own day, so the series starts a day later.
        return before == 0 || days == 1
                ? new DailyCounts(first, values, before)
                : new DailyCounts(first.plusDays(1), Arrays.copyOfRange(values, 1, values.length), before);
    }

    /** Weekly reports need --gaps anyway, so giving it does not show that the user knows of an absent week. */
    private static void noteAbsentReports(
            NavigableMap<LocalDate, Double> reports, @Nullable Gaps gaps, Consumer<String> notes) {
        int period = periodDays(reports);
        List<String> absent = reports.firstKey()
                .datesUntil(reports.lastKey(), Period.ofDays(period))
                .filter(date -> !reports.containsKey(date))
                .map(LocalDate::toString)
                .toList();
        if (period > 1 && !absent.isEmpty()) {
            notes.accept("reports come every " + period + " days, but there is none for " + DataTable.listed(absent)
                    + (gaps == Gaps.SPREAD
                            ? "; the next report is spread over those days too"
                            : "; those days count as 0"));
        }
    }

    /** The reporting period in days, such as 7 for weekly reports. With fewer than three reports it is taken as 1. */
    private static int periodDays(NavigableMap<LocalDate, Double> reports) {
        return reports.size() < 3
                ? 1
                : reports.keySet().stream()
                        .mapToInt(date -> (int) ChronoUnit.DAYS.between(reports.firstKey(), date))
                        .reduce(0, ArithmeticUtils::gcd);
    }

    private static Kind inferKind(double[] values, String column, Consumer<String> notes) {
        Kind byValues = inferKind(values);
        String words = column.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|\\P{L}+", " ").toLowerCase(Locale.ROOT);
        if (byValues == Kind.DAILY
                || !PER_PERIOD.matcher(words).find()
                || words.matches(".*([ck]um|running|to date).*")) {
            return byValues;
        }
        if (words.contains("tot") && !words.matches(".*\\btote\\b.*")) {
            throw new InvalidScenarioException(
                    0,
                    "'" + column + "' may be counts per period or running totals; give --counts daily or cumulative");
        }
        notes.accept("'" + column + "' hardly ever falls, but its name says that it is no running total;"
                + " give --counts cumulative if it is one");
        return Kind.DAILY;
    }

    /** Running totals hardly ever fall, while daily counts fall often. */
    private static Kind inferKind(double[] values) {
        long rises = IntStream.range(1, values.length)
                .filter(i -> values[i] > values[i - 1])
                .count();
        long falls = IntStream.range(1, values.length)
                .filter(i -> values[i] < values[i - 1])
                .count();
        double peak = Arrays.stream(values).max().orElseThrow();
        if (rises + falls >= FEWEST_CHANGES_TO_INFER
                && 20 * falls <= rises
                && values[values.length - 1] >= 0.9 * peak) {
            return Kind.CUMULATIVE;
        }
        // A running total that stood still throughout would be a file of no events at all.
        boolean isSteady = rises + falls == 0 && peak > 0 && values.length >= FEWEST_STEADY;
        if (isSteady || (rises + falls >= FEWEST_CHANGES_TO_INFER && 4 * falls >= rises)) {
            return Kind.DAILY;
        }
        throw new InvalidScenarioException(
                0, "the values may be daily counts or running totals; give --counts daily or cumulative");
    }
}
