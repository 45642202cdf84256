package io.epiloop.policy;

import io.epiloop.scenario.internal.reader.policy.TargetRReader;

/**
 * Sets distancing to D = 1 − target/R (Petrie and Masel, equation 3). R is estimated from new cases, and so includes
 * whatever quarantine achieves. While cases are too few for an estimate, the lever stays.
 */
final class TargetRPolicy implements Policy {
    private final CoriEstimator renewal;
    private final Actuator actuator;
    private final double target;
    private final double fewestCases;
    private final int warmUp;

    TargetRPolicy(PolicySettings settings) {
        renewal = new CoriEstimator(
                settings.numbers("generation"),
                settings.steps(TargetRReader.WINDOW),
                settings.steps(TargetRReader.LAG));
        actuator = new Actuator(settings);
        target = settings.number(TargetRReader.TARGET);
        fewestCases = settings.number(TargetRReader.MIN_CASES);
        warmUp = renewal.warmUp() + renewal.lag();
    }

    /** The lever comes last. */
    @Override
    public int memorySize() {
        return renewal.memorySize() + 1;
    }

    @Override
    public void decide(Decision step) {
        double[] memory = step.memory;
        int lever = renewal.memorySize();
        if (step.number == 0) {
            memory[lever] = actuator.initial();
            renewal.start(memory, actuator.initial());
        }
        renewal.observe(memory, Math.max(0, step.signals[0]), memory[lever]);
        if (actuator.isDue(step) && step.number >= warmUp && renewal.casesInWindow(memory) >= fewestCases) {
            memory[lever] = actuator.limit(1 - target / renewal.estimate(memory));
        }
        step.levers[0] = memory[lever];
        actuator.holdUntilDue(step, warmUp);
    }
}
