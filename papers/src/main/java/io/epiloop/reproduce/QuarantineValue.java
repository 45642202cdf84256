package io.epiloop.reproduce;

import io.epiloop.policy.Policies;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Scenario;
import java.util.List;
import org.hipparchus.special.Gamma;

/** The static model of Petrie and Masel. An instance asks the {@code risk_threshold} policy itself for thresholds. */
final class QuarantineValue {
    /** Dollars per day of isolation. */
    static final double DAILY_COST = 150;

    static final String LINEAR = "x";
    static final String CUBIC = "(x + 3 * x^3) / 4";

    private final PolicySpec policy;

    /** The cost of isolation is an expression in x. */
    QuarantineValue(String cost) {
        policy = Scenario.read("""
                version: 1
                model: {compartments: {X: 0}, levers: {threshold: 0}}
                policies: [{type: risk_threshold, lever: threshold, infectious: X, population: X, quarantined: X, distancing: X, cost: "%s"}]
                simulation: {days: 1}
                """.formatted(cost)).variants().get(0).policies().get(0);
    }

    /** Equation 3, for R with no measures and a share of the infectious in quarantine. The target is 1. */
    static double distancing(double reproduction, double quarantinedShare) {
        return Math.max(0, 1 - 1 / (reproduction * (1 - quarantinedShare)));
    }

    double threshold(double freeInfectious, double population, double quarantined, double distancing) {
        return Policies.decide(CaseCounts.newBuilder()
                        .setPolicyType(policy.type())
                        .setPolicySettings(policy.settings())
                        .setEveryDays(1)
                        .setSignalCount(4)
                        .addReplicates(0)
                        .addFirstDecisions(0)
                        .addObservationCounts(1)
                        .addAllSignals(List.of(freeInfectious, population, quarantined, distancing))
                        .build())
                .getLevers(0);
    }

    /** The share of gamma-distributed risks that lie above a threshold. */
    static double shareAbove(double mean, double shape, double threshold) {
        return Gamma.regularizedGammaQ(shape, shape * threshold / mean);
    }

    /**
     * The net days of distancing averted per day of quarantine offered to a contact: E[max(risk − threshold, 0)] /
     * threshold.
     */
    static double daysAverted(double mean, double shape, double threshold) {
        return mean * Gamma.regularizedGammaQ(shape + 1, shape * threshold / mean) / threshold
                - shareAbove(mean, shape, threshold);
    }

    /**
     * The days averted by a tracing app. Half of the contacts are outdoors, at a fifteenth of the indoor risk, and the
     * mean risk is 0.06. An informed app knows which contacts were outdoors, and judges the two kinds separately.
     */
    static double daysAvertedByApp(boolean informed, double threshold) {
        return informed
                ? (daysAverted(0.1125, 2, threshold) + daysAverted(0.0075, 2, threshold)) / 2
                : daysAverted(0.06, 2, threshold);
    }

    /**
     * The value of tracing, in dollars per person and day. A tenth of each case's ten contacts are traced. 40% of the
     * infectious are in quarantine, along with four uninfected people for each of them. The threshold is that of
     * equation 7 for a very large population, of which only {@code distancingShare} has to distance.
     */
    static double ofTracing(double prevalence, double shape, double distancingShare) {
        return prevalence * DAILY_COST * daysAverted(0.1, shape, 0.6 * prevalence / (distancingShare - 2 * prevalence));
    }

    /**
     * The value in dollars of one random test, which finds a case with probability {@code sensitivity} and isolates it
     * three days sooner.
     */
    static double ofTest(double sensitivity, double threshold) {
        return sensitivity * 3 * DAILY_COST * (1 - threshold);
    }
}
