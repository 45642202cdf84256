package io.epiloop.infer;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The stocks and the transmission rate that smoothed daily deaths imply (Hornstein, "Quarantine, contact tracing, and
 * testing", 2021). With no tracing or testing, each equation of the model gives the stock before it, so the deaths are
 * differenced three times, by central differences. The arrays go by day.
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

    /** The deaths before the first day bring the recoveries that go with them. */
    public static Inversion of(
            Calibration disease, double population, LocalDate first, double[] deaths, double deathsBefore) {
        int n = deaths.length;
        double[] ill = each(n, t -> deaths[t] / disease.delta());
        double[] well = each(n, t -> (slope(ill, t) + disease.m() * ill[t]) / disease.beta());
        double[] exposed = each(n, t -> (slope(well, t) + disease.k() * well[t]) / disease.phi());
        double[] dead = integral(deaths, deathsBefore);
        double[] recovered = integral(
                each(n, t -> (disease.k() - disease.beta()) * well[t] + (disease.m() - disease.delta()) * ill[t]),
                deathsBefore * (1 / disease.get("fatality") - 1));
        double[] susceptible = each(n, t -> population - exposed[t] - well[t] - ill[t] - recovered[t] - dead[t]);
        double[] alpha = each(
                n,
                t -> (slope(exposed, t) + disease.phi() * exposed[t])
                        * population
                        / (susceptible[t]
                                * (disease.get("sigma") * well[t]
                                        + (1 - disease.get("baseline_quarantine")) * ill[t])));
        return new Inversion(
                disease, population, first, deaths, susceptible, exposed, well, ill, recovered, dead, alpha);
    }

    /** A Gaussian window of an odd number of days, five standard deviations wide. At an end, the terms that are missing drop out. */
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

    /** Up to the middle of each day. */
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
