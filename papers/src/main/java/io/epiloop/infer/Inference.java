package io.epiloop.infer;

import io.epiloop.analysis.Chart;
import io.epiloop.analysis.Page;
import io.epiloop.scenario.DailyCounts;
import io.epiloop.scenario.Numbers;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Infers the course of an epidemic from its daily deaths, and writes it as a table, a web page and a scenario. This is
 * the work behind {@code epiloop infer}. A bad argument gives an {@link IllegalArgumentException}.
 */
public final class Inference {
    /** Until the total of deaths passes this number, the inferred rate is erratic or undefined. */
    private static final int FEWEST_DEATHS = 25;

    private final double[] reported;
    private final Inversion state;

    /** The first and last days on which the inferred rate is reliable. */
    private final int firstReliable;

    private final int lastReliable;
    private final List<String> warnings = new ArrayList<>();
    private @Nullable ContactIndex actual;
    private @Nullable ContactIndex alternative;

    /** A series that starts with few deaths is taken to have had none before. */
    public Inference(DailyCounts deaths, Calibration disease, double population, int window) {
        int reach = window / 2 + Inversion.REACH;
        boolean fromTheStart = deaths.before() + deaths.values()[0] <= FEWEST_DEATHS;
        int padding = fromTheStart ? reach + 2 : 0;
        reported = new double[padding + deaths.values().length];
        System.arraycopy(deaths.values(), 0, reported, padding, deaths.values().length);
        if (fromTheStart) {
            reported[padding - 1] = deaths.before();
        } else {
            warnings.add("The series starts in mid-epidemic, so its first " + reach + " days are unreliable"
                    + (deaths.before() == 0 ? ", and earlier infections are not counted." : "."));
        }
        double[] totals = reported.clone();
        Arrays.parallelPrefix(totals, Double::sum);
        firstReliable = IntStream.range(reach, totals.length)
                .filter(t -> totals[t] > FEWEST_DEATHS)
                .findFirst()
                .orElse(totals.length);
        lastReliable = reported.length - 1 - reach;
        if (lastReliable < firstReliable) {
            throw new IllegalArgumentException("the series is too short: it must go on for " + reach
                    + " days after the deaths pass " + FEWEST_DEATHS + " (--window)");
        }
        state = Inversion.of(
                disease,
                population,
                deaths.first().minusDays(padding),
                Inversion.smooth(reported, window),
                fromTheStart ? 0 : deaths.before());
        if (Arrays.stream(state.susceptible()).anyMatch(count -> count <= 0)) {
            throw new IllegalArgumentException(
                    "these deaths imply more infections than there are people, and nobody is infected twice in this model;"
                            + " check --population and --counts, or end the series earlier with --until");
        }
        warnings.add("The rate depends on reports " + reach + " days to either side, so the days after "
                + date(lastReliable) + " are unreliable.");
        int[] negative = IntStream.rangeClosed(firstReliable, lastReliable)
                .filter(t -> !(state.alpha()[t] >= 0))
                .toArray();
        if (negative.length > 0) {
            warnings.add(
                    "The transmission rate is negative or undefined on " + negative.length + " day(s), the first being "
                            + date(negative[0])
                            + ": deaths there fall faster than the model allows. A wider --window may help. The scenario has 0 for a negative rate.");
        }
    }

    /**
     * Splits the transmission rate into measured contacts and a residual.
     *
     * @param bridge empty, or two dates between which an alternative path of contacts is computed
     */
    public void split(ContactIndex.Sources sources, List<LocalDate> bridge) {
        actual = ContactIndex.of(sources, state.first(), reported.length);
        Map.of("mobility", sources.mobility(), "employment", sources.employment()).entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .filter(file -> file.getValue().lastKey().plusDays(31).isBefore(date(lastReliable))
                        || file.getValue().firstKey().minusDays(31).isAfter(sources.baseline()))
                .forEach(file -> warnings.add("The " + file.getKey() + " file runs from "
                        + file.getValue().firstKey() + " to " + file.getValue().lastKey()
                        + " only; outside that, its values are made up."));
        if (!bridge.isEmpty()) {
            if (bridge.size() != 2 || !bridge.get(0).isBefore(bridge.get(1))) {
                throw new IllegalArgumentException("--bridge takes two dates in order, with a comma between");
            }
            alternative =
                    actual.bridged(reliableDay("--bridge", bridge.get(0)), reliableDay("--bridge", bridge.get(1)));
        }
    }

    public List<String> warnings() {
        return warnings;
    }

    public String table() {
        Map<String, IntToDoubleFunction> columns = columns();
        StringBuilder text = new StringBuilder("date," + String.join(",", columns.keySet()) + ",reliable\n");
        for (int t = 0; t < reported.length; t++) {
            text.append(date(t));
            for (IntToDoubleFunction column : columns.values()) {
                double value = column.applyAsDouble(t);
                text.append(',').append(Double.isFinite(value) ? Numbers.text(Numbers.rounded(value, 10)) : "");
            }
            text.append(t >= firstReliable && t <= lastReliable ? ",1\n" : ",0\n");
        }
        return text.toString();
    }

    public String page() {
        Map<String, IntToDoubleFunction> columns = columns();
        double[] days = Inversion.each(reported.length, t -> t);
        BiFunction<String, String, Chart> chart = (title, names) -> new Chart(
                title,
                "days from " + state.first(),
                title.replaceFirst(".*, ", ""),
                Chart.Kind.CURVES,
                Stream.of(names.split(" "))
                        .filter(columns::containsKey)
                        .map(name -> Chart.Curve.line(
                                name,
                                days,
                                Inversion.each(
                                        days.length,
                                        t -> t > lastReliable && !name.endsWith("deaths")
                                                ? Double.NaN
                                                : Objects.requireNonNull(columns.get(name))
                                                        .applyAsDouble(t))))
                        .toList(),
                state.first());
        Page page = new Page("What the deaths imply");
        warnings.forEach(page::paragraph);
        return page.charts(Stream.of(
                                chart.apply("Deaths, people a day", "reported_deaths smoothed_deaths"),
                                chart.apply("Infected, people", "E I_A I_S"),
                                chart.apply("Transmission rate, per day", "alpha alpha_alt"),
                                chart.apply("Reproduction number, infections a case", "R_eff"),
                                chart.apply("Contacts and the residual, index", "employment away social c c_alt psi"))
                        .filter(each -> !each.curves().isEmpty())
                        .toList())
                .html();
    }

    /**
     * Returns a scenario's YAML. By default the scenario starts on the first reliable day and ends on the last, but
     * lasts at least 100 days.
     */
    public String scenario(@Nullable LocalDate from, @Nullable Integer days) {
        int start = from == null ? firstReliable : reliableDay("--start", from);
        if (IntStream.rangeClosed(start, lastReliable).noneMatch(t -> Double.isFinite(state.alpha()[t]))) {
            throw new IllegalArgumentException(
                    "there are no deaths to infer a rate from after " + date(start) + " (--start)");
        }
        return Counterfactual.scenario(
                state,
                this::alternativeRate,
                start,
                lastReliable,
                days == null ? Math.max(100, lastReliable - start) : days);
    }

    private Map<String, IntToDoubleFunction> columns() {
        Map<String, IntToDoubleFunction> columns = new LinkedHashMap<>();
        List<double[]> stocks = List.of(
                reported,
                state.deaths(),
                state.susceptible(),
                state.exposed(),
                state.asymptomatic(),
                state.symptomatic(),
                state.recovered(),
                state.dead());
        Iterator<String> names = List.of("reported_deaths", "smoothed_deaths", "S", "E", "I_A", "I_S", "R", "D")
                .iterator();
        stocks.forEach(stock -> columns.put(names.next(), t -> stock[t]));
        IntToDoubleFunction alpha = t -> t < firstReliable ? Double.NaN : state.alpha()[t];
        columns.put("alpha", alpha);
        columns.put("R_eff", t -> t < firstReliable ? Double.NaN : state.reproduction(t));
        ContactIndex measured = actual;
        if (measured != null) {
            columns.put("employment", t -> measured.employment()[t]);
            columns.put("away", t -> measured.away()[t]);
            columns.put("social", t -> measured.social()[t]);
            columns.put("c", measured::contacts);
            columns.put("psi", t -> Math.sqrt(alpha.applyAsDouble(t)) / measured.contacts(t));
        }
        if (alternative != null) {
            columns.put("c_alt", alternative::contacts);
            columns.put("alpha_alt", t -> t < firstReliable ? Double.NaN : alternativeRate(t));
        }
        return columns;
    }

    /** The transmission rate on the alternative path of contacts. Without a bridge, it is the inferred rate. */
    private double alternativeRate(int t) {
        double ratio = actual == null || alternative == null ? 1 : alternative.contacts(t) / actual.contacts(t);
        return state.alpha()[t] * ratio * ratio;
    }

    private int reliableDay(String option, LocalDate date) {
        if (date.isBefore(date(firstReliable)) || date.isAfter(date(lastReliable))) {
            throw new IllegalArgumentException(option + " must be from " + date(firstReliable) + " to "
                    + date(lastReliable) + ", where the rate is reliable");
        }
        return state.day(date);
    }

    private LocalDate date(int day) {
        return state.first().plusDays(day);
    }
}
