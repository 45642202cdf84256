package io.epiloop.infer;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.DoubleStream;

/**
 * The observed properties of the disease, such as its fatality and the days to symptoms, and the rates of
 * examples/hornstein.yaml that follow from them. The rates have the paper's letters as their names.
 */
public record Calibration(Map<String, Double> observed) {
    public static final Calibration PAPER = new Calibration(Map.of(
            "sigma",
            0.6,
            "days_to_infectious",
            3.0,
            "days_to_symptoms",
            6.0,
            "days_infectious",
            8.0,
            "never_symptomatic",
            0.4,
            "fatality",
            0.01,
            "baseline_quarantine",
            0.5));

    /**
     * Returns a copy with some properties changed, or throws an {@link IllegalArgumentException} that names what is
     * wrong.
     */
    public Calibration with(Map<String, Double> changes) {
        Map<String, Double> all = new TreeMap<>(observed);
        changes.forEach((name, value) -> {
            if (all.put(name, value) == null) {
                throw new IllegalArgumentException("unknown parameter '" + name + "'; choose from "
                        + String.join(", ", new TreeSet<>(observed.keySet())));
            }
        });
        Calibration changed = new Calibration(all);
        if (!DoubleStream.of(
                                changed.phi(),
                                changed.k(),
                                changed.beta(),
                                changed.delta(),
                                changed.m() - changed.delta(),
                                changed.get("sigma"),
                                changed.get("fatality"))
                        .allMatch(rate -> rate > 0 && Double.isFinite(rate))
                || !DoubleStream.of(changed.get("never_symptomatic"), changed.get("baseline_quarantine"))
                        .allMatch(share -> share >= 0 && share <= 1)) {
            throw new IllegalArgumentException(
                    "these values give a rate that is not above 0, or a share that is not from 0 to 1: " + all);
        }
        return changed;
    }

    double get(String name) {
        return Objects.requireNonNull(observed.get(name));
    }

    /** The rate at which exposed people turn infectious. */
    double phi() {
        return 1 / get("days_to_infectious");
    }

    /** The rate of leaving the stage without symptoms. */
    double k() {
        return 1 / (get("days_to_symptoms") - get("days_to_infectious"));
    }

    /** The part of k that leads to symptoms. */
    double beta() {
        return k() * (1 - get("never_symptomatic"));
    }

    /** The rate of leaving the stage with symptoms. */
    double m() {
        return beta() / (k() * get("days_infectious") - 1);
    }

    /** The part of m that leads to death. */
    double delta() {
        return get("fatality") * m() / (1 - get("never_symptomatic"));
    }
}
