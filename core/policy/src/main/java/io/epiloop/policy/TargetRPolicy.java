package io.epiloop.policy;

import io.epiloop.scenario.internal.reader.policy.TargetRReader;

/**
 * Sets distancing to D = 1 − target/R (Petrie and Masel, equation 3). R is estimated from new cases, and so includes
 * whatever quarantine achieves. While cases are too few for an estimate, the lever stays.
 */
final class TargetRPolicy implements Policy {
    private final CoriEstimator estimator;
    private final Actuator actuator;
    private final double target;
    private final double fewestCases;
    private final int warmUpSteps;

    TargetRPolicy(PolicySettings settings) {
        estimator = new CoriEstimator(
                settings.numbers("generation"),
                settings.steps(TargetRReader.WINDOW),
                settings.steps(TargetRReader.LAG));
        actuator = new Actuator(settings);
        target = settings.number(TargetRReader.TARGET);
        fewestCases = settings.number(TargetRReader.MIN_CASES);
        warmUpSteps = estimator.warmUpSteps() + estimator.lag();
    }

    /** The estimator's memory, and then the lever's value. */
    @Override
    public int memorySize() {
        return estimator.memorySize() + 1;
    }

    @Override
    public void decide(Decision decision) {
        double[] memory = decision.memory;
        int lever = estimator.memorySize();
        if (decision.number == 0) {
            memory[lever] = actuator.initial();
            estimator.start(memory, actuator.initial());
        }
        estimator.observe(memory, Math.max(0, decision.signals[0]), memory[lever]);
        if (actuator.isDue(decision)
                && decision.number >= warmUpSteps
                && estimator.casesInWindow(memory) >= fewestCases) {
            memory[lever] = actuator.limit(1 - target / estimator.estimate(memory));
        }
        decision.levers[0] = memory[lever];
        actuator.holdUntilDue(decision, warmUpSteps);
    }
}
