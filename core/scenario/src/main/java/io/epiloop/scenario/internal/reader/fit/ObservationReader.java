package io.epiloop.scenario.internal.reader.fit;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.fit.Likelihood;
import io.epiloop.scenario.internal.fit.Observation;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.fit.ObservationFiles.Column;
import io.epiloop.scenario.internal.strata.Strata;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Reads one entry of {@code fit.observations}, and checks its data against its likelihood. */
final class ObservationReader {

    private static final int FEWEST_FORECAST_ROWS = 4;

    private final Field field;
    private final Namespace names;
    private final Simulation simulation;
    private final Consumer<String> notes;
    private final Expr of;
    private final boolean isNew;
    private final Likelihood likelihood;
    private final Expr location;
    private final Expr spread;
    private final double[] completeness;
    private final Column column;

    ObservationReader(
            Field field, Namespace names, Simulation simulation, ObservationFiles files, Consumer<String> notes) {
        this.field = field.allow(FitKeys.OBSERVATION_KEYS);
        this.names = names;
        this.simulation = simulation;
        this.notes = notes;
        of = names.state(field.get(FitKeys.OF));
        isNew = field.get(FitKeys.NEW).flag();
        ObservationLawReader.Law law = ObservationLawReader.read(field.get(FitKeys.LIKELIHOOD), names);
        likelihood = law.likelihood();
        location = law.location();
        spread = law.spread();
        completeness = completeness(field.get(FitKeys.COMPLETENESS));
        boolean isCumulative =
                flagOfRises(FitKeys.CUMULATIVE, field.get(FitKeys.CUMULATIVE).flag());
        boolean skipsGaps = flagOfRises(
                FitKeys.SINCE,
                field.get(FitKeys.SINCE)
                        .choice("value", Map.of("row", false, "value", true))
                        .orElse(false));
        column = files.read(field)
                .map(read -> isCumulative || skipsGaps ? withoutGaps(read) : read)
                .map(read -> isCumulative ? rises(read) : read)
                .orElse(new Column(new double[0], new double[0]));
        if (column.days().length > 0) {
            checkValues(isCumulative);
            noteOddIntervals();
        }
    }

    private double[] completeness(Field shares) {
        if (shares.isPresent() && !likelihood.canBeThinned()) {
            shares.problem("needs the likelihood poisson, negative_binomial or binomial");
        }
        return shares.items().stream()
                .mapToDouble(share -> names.number(share, n -> n > 0 && n <= 1, "above 0 and at most 1"))
                .toArray();
    }

    private boolean flagOfRises(Key key, boolean isSet) {
        if (isSet && !isNew) {
            field.get(key).problem("has no effect without 'new: true'");
        }
        return isSet && isNew;
    }

    private static Column withoutGaps(Column all) {
        int[] rows = IntStream.range(0, all.days().length)
                .filter(row -> !Double.isNaN(all.values()[row]))
                .toArray();
        return new Column(
                Arrays.stream(rows).mapToDouble(row -> all.days()[row]).toArray(),
                Arrays.stream(rows).mapToDouble(row -> all.values()[row]).toArray());
    }

    /** Nothing says when the first total began, so it is only the base of the second. */
    private static Column rises(Column totals) {
        double[] values = totals.values();
        return new Column(
                totals.days(),
                IntStream.range(0, values.length)
                        .mapToDouble(row -> row == 0 ? Double.NaN : values[row] - values[row - 1])
                        .toArray());
    }

    private void checkValues(boolean isCumulative) {
        for (int row = 0; row < column.days().length; row++) {
            double day = column.days()[row];
            Optional<String> fault = faultOfDay(day);
            double value = column.values()[row];
            if (fault.isEmpty() && !Double.isNaN(value)) {
                fault = faultOfValue(day, value, isCumulative);
            }
            if (fault.isPresent()) {
                field.problem("the row of " + simulation.describeDay(day) + " " + fault.get());
                return;
            }
        }
        if (Arrays.stream(column.values()).filter(value -> !Double.isNaN(value)).count()
                < Math.max(1, completeness.length)) {
            field.problem(
                    completeness.length > 1
                            ? "has fewer values than 'completeness' has shares"
                            : "has no value to fit");
        }
    }

    private Optional<String> faultOfDay(double day) {
        if (day < 0) {
            return Optional.of(
                    "comes before the simulation starts; remove it, or start earlier with simulation.start_date or time_zero");
        }
        if (day > simulation.days()) {
            return Optional.of("comes after the simulation ends; raise simulation.days to "
                    + Numbers.text(column.days()[column.days().length - 1]) + " or more");
        }
        return Double.isNaN(simulation.days() + simulation.stepDays() + simulation.reportEveryDays())
                        || simulation.stopsOn(day)
                ? Optional.empty()
                : Optional.of(
                        "falls within a step of method " + simulation.method().key() + "; choose a simulation."
                                + (simulation.stepDays() > 0 ? "step" : "report_every") + " of which it is a multiple");
    }

    private Optional<String> faultOfValue(double day, double value, boolean isCumulative) {
        String has = (isCumulative ? "changes the total by " : "has ") + Numbers.text(value);
        if (likelihood.isOfCounts() && !(value >= 0 && value == Math.rint(value))) {
            return Optional.of(
                    has + ", and this likelihood needs whole numbers of 0 or more; correct the cell or empty it"
                            + (value < 0 ? "" : ", or choose the likelihood normal"));
        }
        if (likelihood == Likelihood.LOGNORMAL && value <= 0) {
            return Optional.of(
                    has + ", and a lognormal value is above 0; empty the cell, or choose another likelihood");
        }
        return isNew && day == 0 && value != 0
                ? Optional.of(
                        has
                                + ", but nothing is new on day 0; empty the cell, or start earlier with simulation.start_date or time_zero")
                : Optional.empty();
    }

    /** A rise that is taken over the wrong time would bias the fit without any error. */
    private void noteOddIntervals() {
        double[] days = column.days();
        int[] observed = IntStream.range(0, days.length)
                .filter(row -> !Double.isNaN(column.values()[row]))
                .toArray();
        if (!isNew || observed.length < 3) {
            return;
        }
        String name = "observation " + Strata.stem(field.name()) + ": ";
        IntToDoubleFunction length = row -> days[row] - (row == 0 ? 0 : days[row - 1]);
        double usual = Arrays.stream(observed).mapToDouble(length).sorted().toArray()[observed.length / 2];
        Arrays.stream(observed)
                .filter(row ->
                        length.applyAsDouble(row) > 1.5 * usual || (row == 0 && 1.5 * days[0] < usual && days[0] > 0))
                .findFirst()
                .ifPresent(row -> notes.accept(
                        name + "the value of " + simulation.describeDay(days[row]) + " counts all that is new in the "
                                + Numbers.text(length.applyAsDouble(row)) + " days before it, where most count "
                                + Numbers.text(usual)
                                + (length.applyAsDouble(row) > usual
                                        ? "; if it covers less, add a row with an empty cell on the day from which it counts"
                                        : "; if it covers more, start the simulation earlier")));
        if (IntStream.range(1, observed.length).allMatch(i -> observed[i] - observed[i - 1] > 1)) {
            notes.accept(
                    name
                            + "each value counts only what is new since the empty row before it; if it covers the whole gap, write 'since: value'");
        }
    }

    List<Expr> expressions() {
        return List.of(of, location, spread);
    }

    DoubleStream daysWithValues() {
        return IntStream.range(0, column.days().length)
                .filter(row -> !Double.isNaN(column.values()[row]))
                .mapToDouble(row -> column.days()[row]);
    }

    DoubleStream dataDays() {
        return Arrays.stream(column.days());
    }

    /** For the chart, a third as many rows again follow the data, as far apart as the last two. More would dwarf the data. */
    DoubleStream daysAfter(double lastDataDay) {
        double[] days = column.days();
        double last = days[days.length - 1];
        double apart = days.length > 1 ? last - days[days.length - 2] : Math.max(1, last);
        return IntStream.rangeClosed(1, Math.max(FEWEST_FORECAST_ROWS, days.length / 3))
                .mapToDouble(k -> Simulation.snap(last + k * apart))
                .filter(day -> day > lastDataDay && day <= simulation.days() && simulation.stopsOn(day));
    }

    /** Lays the stream out over the rows of all streams. */
    Observation over(double[] days, double lastDataDay) {
        boolean[] hasRow = new boolean[days.length];
        double[] values = new double[days.length];
        double[] shares = new double[days.length];
        Arrays.fill(values, Double.NaN);
        Arrays.fill(shares, 1);
        int share = completeness.length;
        for (int own = column.days().length - 1; own >= 0; own--) {
            int row = Arrays.binarySearch(days, column.days()[own]);
            hasRow[row] = true;
            values[row] = column.values()[own];
            if (share > 0 && !Double.isNaN(values[row])) {
                shares[row] = completeness[--share];
            }
        }
        daysAfter(lastDataDay).forEach(day -> hasRow[Arrays.binarySearch(days, day)] = true);
        return new Observation(field.name(), of, isNew, likelihood, location, spread, hasRow, values, shares);
    }
}
