package io.epiloop.scenario;

import io.epiloop.scenario.internal.FixedLimits;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * How a variant is run.
 *
 * @param replicates how many are run; with a precision, the fewest
 * @param stepDays the step of a method with fixed steps, such as {@link Method#EULER}
 * @param tolerance the error control of a method that chooses its steps, such as {@link Method#ODE}
 * @param maxSteps a stochastic replicate fails once it is on course to take more steps than this
 * @param startDate the date of day 0, if the scenario gives one
 * @param isSparse whether the algorithms for large models are used; they draw other random numbers, and round otherwise
 * @param isSqueezed whether the dense {@link Method#EXACT} thins rates that vary with time between a lower and an upper bound
 */
public record Simulation(
        Method method,
        double days,
        int replicates,
        long seed,
        double reportEveryDays,
        double stepDays,
        double tolerance,
        double maxSteps,
        @Nullable LocalDate startDate,
        @Nullable Precision precision,
        boolean isSparse,
        boolean isSqueezed) {
    public Simulation(
            Method method,
            double days,
            int replicates,
            long seed,
            double reportEveryDays,
            double stepDays,
            double tolerance,
            double maxSteps,
            @Nullable LocalDate startDate,
            @Nullable Precision precision) {
        this(
                method,
                days,
                replicates,
                seed,
                reportEveryDays,
                stepDays,
                tolerance,
                maxSteps,
                startDate,
                precision,
                false,
                false);
    }

    /** Replicates are added until the 95% interval of the outcome's mean is within a share of it on either side. */
    public record Precision(String outcome, double relative, int mostReplicates) {}

    public int mostReplicates() {
        return precision == null ? replicates : precision.mostReplicates();
    }

    public Simulation withReplicates(int count) {
        return new Simulation(
                method,
                days,
                count,
                seed,
                reportEveryDays,
                stepDays,
                tolerance,
                maxSteps,
                startDate,
                precision,
                isSparse,
                isSqueezed);
    }

    public Simulation withPrecision(@Nullable Precision wanted) {
        return new Simulation(
                method,
                days,
                replicates,
                seed,
                reportEveryDays,
                stepDays,
                tolerance,
                maxSteps,
                startDate,
                wanted,
                isSparse,
                isSqueezed);
    }

    Simulation withSeed(long other) {
        return new Simulation(
                method,
                days,
                replicates,
                other,
                reportEveryDays,
                stepDays,
                tolerance,
                maxSteps,
                startDate,
                precision,
                isSparse,
                isSqueezed);
    }

    /** Rounds a day to nine decimals, so that 3 × 0.1 and 0.3 are the same moment. */
    public static double snap(double day) {
        return Math.abs(day) < 1e6 ? Math.rint(day * 1e9) / 1e9 + 0.0 : day;
    }

    /** The days that get a row: the multiples of {@code report_every}, and the last day. */
    public double[] reportDays() {
        double[] multiples = multiplesOf(reportEveryDays);
        if (multiples[multiples.length - 1] == days) {
            return multiples;
        }
        return DoubleStream.concat(Arrays.stream(multiples), DoubleStream.of(days))
                .toArray();
    }

    /** 0 and the multiples of a period, up to and including the last day. */
    public double[] multiplesOf(double periodDays) {
        return DoubleStream.iterate(0, k -> k + 1)
                .map(k -> snap(k * periodDays))
                .takeWhile(day -> day <= days)
                .toArray();
    }

    /**
     * Whether the method's steps end on every whole day. Those of leap and ode do, with or without a policy, so that
     * stopping for a decision changes nothing.
     */
    public boolean stopsDaily() {
        return method.traits().isAdaptive() && days < FixedLimits.DAILY_STOPS;
    }

    /** Whether the method's steps end on the day anyway, so that a pause there changes nothing. */
    public boolean stopsOn(double day) {
        return method.traits().isEventByEvent()
                || (day == Math.rint(day) && stopsDaily())
                || (stepDays > 0 && day == snap(Math.rint(day / stepDays) * stepDays))
                || day == days
                || day == snap(Math.rint(day / reportEveryDays) * reportEveryDays);
    }

    /** For a message: "day 12", with its date if there is one. */
    public String describeDay(double day) {
        return "day " + Numbers.text(day)
                + (startDate == null || !(Math.abs(day) < 1e6)
                        ? ""
                        : " (" + startDate.plusDays((long) Math.floor(day)) + ")");
    }

    public static boolean isMultiple(double value, double of) {
        double ratio = value / of;
        return Math.abs(ratio - Math.rint(ratio)) <= 1e-13 * ratio;
    }
}
