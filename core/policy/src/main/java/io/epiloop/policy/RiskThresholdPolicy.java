package io.epiloop.policy;

import io.epiloop.expression.Evaluator;
import io.epiloop.scenario.internal.reader.policy.RiskThresholdReader;

/**
 * The risk of infection above which quarantining someone costs less than the distancing that it saves (Petrie and Masel).
 *
 * <p>With x infectious people among n who are free, distancing D and a cost of isolation f, one infectious person fewer
 * would allow D′ = 1 − (1 − D)·x/(x − 1). Their equation 6 is then (f(1) − f(D)) / ((f(D) − f(D′))·(n − 1)), with no
 * difference of large numbers in it. That is equation 18, and for f(x) = x it is equation 7, (x − 1)/(n − 1).
 *
 * <p>They take the quarantine of an uninfected person to save nothing. If the share p of that person's contacts is lost, it too allows
 * less distancing: D″ = 1 − (1 − D)·n/(n − p). With C = f(1) − f(D), and the savings A = (f(D) − f(D′))·(n − 1) and
 * B = (f(D) − f(D″))·(n − 1), equation 6 becomes (C − B)/(A − B). For f(x) = x and p = 1, B equals C and the threshold is 0.
 */
final class RiskThresholdPolicy implements Policy {
    private static final int INFECTIOUS = 0;
    private static final int POPULATION = 1;
    private static final int QUARANTINED = 2;
    private static final int DISTANCING = 3;

    /** The formula is 0/0 at D = 1, so D is capped at a value where the formula is already close to its limit. */
    private static final double MOST_DISTANCING = 0.999;

    /** The slope of the cost is taken over at least this much distancing, so that rounding leaves it ten digits. */
    private static final double SHORTEST_CHORD = 1e-6;

    /** A smaller share of the cost is rounding. It matters, because a network treats a threshold of 0 unlike any above it. */
    private static final double ROUNDING = 1e-8;

    private final Evaluator cost;
    private final boolean knowsDistancing;
    private final double multiplier;
    private final double otherwise;
    private final double protection;

    RiskThresholdPolicy(PolicySettings settings) {
        cost = new Evaluator(settings.expressions(RiskThresholdReader.COST));
        knowsDistancing = settings.number("knows_distancing") != 0;
        multiplier = settings.number("multiplier");
        otherwise = settings.number(RiskThresholdReader.OTHERWISE);
        protection = settings.number(RiskThresholdReader.PROTECTION, 0);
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
        double distancing = Math.min(MOST_DISTANCING, signals[DISTANCING]);
        double threshold = multiplier * breakEven(signals[INFECTIOUS], distancing) / others;
        decision.levers[0] =
                Math.min(1, protection > 0 ? protecting(threshold, savedShare(others, distancing)) : threshold);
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

    /** (C − B)/(A − B), from the threshold C/A that leaves protection out, and B/C. Here C includes the multiplier. */
    private static double protecting(double threshold, double savedShare) {
        if (savedShare >= 1 - ROUNDING) {
            return 0;
        }
        return threshold >= 1 ? 1 : threshold * (1 - savedShare) / (1 - threshold * savedShare);
    }

    /** B/C: the share of its own cost that the quarantine of an uninfected person saves. */
    private double savedShare(double others, double distancing) {
        double linear = protection * others / (others + 1 - protection) / multiplier;
        if (!knowsDistancing) {
            return linear;
        }
        double chord = Math.max(SHORTEST_CHORD, (1 - distancing) * protection / (others + 1 - protection));
        double from = Math.max(0, distancing - chord);
        double slope = (cost(from + chord) - cost(from)) / chord;
        return linear * slope * (1 - distancing) / (cost(1) - cost(distancing));
    }

    private double cost(double isolation) {
        cost.run(new double[] {isolation});
        return cost.get(0);
    }
}
