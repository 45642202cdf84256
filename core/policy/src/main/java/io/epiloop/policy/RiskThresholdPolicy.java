package io.epiloop.policy;

import io.epiloop.expression.Evaluator;
import io.epiloop.scenario.internal.reader.policy.RiskThresholdReader;

/**
 * The risk of infection above which quarantining someone costs less than the distancing that it saves (Petrie and Masel).
 *
 * <p>With x infectious people among n who are free, distancing D and a cost of isolation f, one infectious person fewer
 * would allow D′ = 1 − (1 − D)·x/(x − 1). Their equation 6 is then (f(1) − f(D)) / ((f(D) − f(D′))·(n − 1)), with no
 * difference of large numbers in it. That is equation 18, and for f(x) = x it is equation 7, (x − 1)/(n − 1).
 */
final class RiskThresholdPolicy implements Policy {
    private static final int INFECTIOUS = 0;
    private static final int POPULATION = 1;
    private static final int QUARANTINED = 2;
    private static final int DISTANCING = 3;

    /** The formula is 0/0 at D = 1, so D is capped at a value where the formula is already close to its limit. */
    private static final double MOST_DISTANCING = 0.999;

    private final Evaluator cost;
    private final boolean knowsDistancing;
    private final double multiplier;
    private final double otherwise;

    RiskThresholdPolicy(PolicySettings settings) {
        cost = new Evaluator(settings.expressions(RiskThresholdReader.COST));
        knowsDistancing = settings.number("knows_distancing") != 0;
        multiplier = settings.number("multiplier");
        otherwise = settings.number(RiskThresholdReader.OTHERWISE);
    }

    @Override
    public int memorySize() {
        return 0;
    }

    @Override
    public void decide(Decision decision) {
        double[] signals = decision.signals;
        decision.holdUntil(Double.POSITIVE_INFINITY);
        if (signals[DISTANCING] <= 0) {
            // With no distancing to save, no quarantine pays.
            decision.levers[0] = otherwise;
            decision.holdWhile(DISTANCING, Double.NEGATIVE_INFINITY, 0);
            return;
        }
        double others = Math.max(1, signals[POPULATION] - signals[QUARANTINED] - 1);
        decision.levers[0] = Math.min(
                1,
                multiplier * breakEven(signals[INFECTIOUS], Math.min(MOST_DISTANCING, signals[DISTANCING])) / others);
        for (int i = 0; i < signals.length; i++) {
            decision.holdWhile(i, signals[i], signals[i]);
        }
    }

    /** The threshold times n − 1. */
    private double breakEven(double infectious, double distancing) {
        if (!knowsDistancing) {
            return Math.max(0, infectious - 1);
        }
        double eased = infectious > 1 ? Math.max(0, distancing - (1 - distancing) / (infectious - 1)) : 0;
        return (cost(1) - cost(distancing)) / (cost(distancing) - cost(eased));
    }

    private double cost(double isolation) {
        cost.run(new double[] {isolation});
        return cost.get(0);
    }
}
