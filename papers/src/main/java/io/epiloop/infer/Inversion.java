package io.epiloop.infer;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The sizes of the compartments and the transmission rate that smoothed daily deaths imply (Hornstein, "Quarantine,
 * contact tracing, and testing", 2021). Without tracing or testing, the equation of each compartment can be solved for
 * the one that feeds it: deaths give the symptomatic, those give the asymptomatic, and those the exposed. This
 * differentiates the deaths three times, by central differences. Each array has one value a day.
 */
public record Inversion(
        Calibration disease,
        double population,
        LocalDate first,
        double[] deaths,
        double[] susceptible,
        double[] exposed,
        double[] asymptomatic,
        double[] symptomatic,
        double[] recovered,
        double[] dead,
        double[] alpha) {
    /** How many days to either side the differences reach. */
    static final int REACH = 3;

    /**
     * Inverts daily deaths. {@code deathsBefore} counts the deaths before the first day, and the recoveries before that
     * day follow from it by the fatality.
     */
    public static Inversion of(
            Calibration disease, double population, LocalDate first, double[] deaths, double deathsBefore) {
        int n = deaths.length;
        double[] symptomatic = each(n, t -> deaths[t] / disease.delta());
        double[] asymptomatic = each(n, t -> (slope(symptomatic, t) + disease.m() * symptomatic[t]) / disease.beta());
        double[] exposed = each(n, t -> (slope(asymptomatic, t) + disease.k() * asymptomatic[t]) / disease.phi());
        double[] dead = integral(deaths, deathsBefore);
        double[] recovered = integral(
                each(
                        n,
                        t -> (disease.k() - disease.beta()) * asymptomatic[t]
                                + (disease.m() - disease.delta()) * symptomatic[t]),
                deathsBefore * (1 / disease.get("fatality") - 1));
        double[] susceptible =
                each(n, t -> population - exposed[t] - asymptomatic[t] - symptomatic[t] - recovered[t] - dead[t]);
        double[] alpha = each(
                n,
                t -> (slope(exposed, t) + disease.phi() * exposed[t])
                        * population
                        / (susceptible[t]
                                * (disease.get("sigma") * asymptomatic[t]
                                        + (1 - disease.get("baseline_quarantine")) * symptomatic[t])));
        return new Inversion(
                disease,
                population,
                first,
                deaths,
                susceptible,
                exposed,
                asymptomatic,
                symptomatic,
                recovered,
                dead,
                alpha);
    }

    /**
     * Smooths with a Gaussian window of an odd number of days, five standard deviations wide. Near either end, the
     * weights of the days that exist are scaled to add up to 1.
     */
    static double[] smooth(double[] counts, int window) {
        return each(counts.length, t -> {
            double sum = 0;
            double weights = 0;
            for (int u = Math.max(0, t - window / 2); u <= Math.min(counts.length - 1, t + window / 2); u++) {
                double z = (u - t) / (window / 5.0);
                double weight = StrictMath.exp(-z * z / 2);
                sum += weight * counts[u];
                weights += weight;
            }
            return sum / weights;
        });
    }

    public int day(LocalDate date) {
        return (int) ChronoUnit.DAYS.between(first, date);
    }

    /** The effective reproduction number on day t. */
    double reproduction(int t) {
        return alpha[t]
                * susceptible[t]
                / population
                * (disease.get("sigma") + (1 - disease.get("baseline_quarantine")) * disease.beta() / disease.m())
                / disease.k();
    }

    static double[] each(int days, IntToDoubleFunction value) {
        return IntStream.range(0, days).mapToDouble(value).toArray();
    }

    private static double slope(double[] x, int t) {
        int from = Math.max(0, t - 1);
        int to = Math.min(x.length - 1, t + 1);
        return (x[to] - x[from]) / (to - from);
    }

    /** The running total up to the middle of each day. */
    private static double[] integral(double[] x, double before) {
        double[] sums = new double[x.length];
        double sum = before;
        for (int t = 0; t < x.length; t++) {
            sums[t] = sum + x[t] / 2;
            sum += x[t];
        }
        return sums;
    }
}
