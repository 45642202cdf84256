package io.epiloop.scenario.internal.control;

/**
 * A lever that a predictive policy plans.
 *
 * @param slot its slot in the belief
 * @param levels in rising order; empty if it may take any value from {@code min} to {@code max}
 * @param mostMove the largest change from one decision to the next, or infinity
 * @param leastDecisions how many decisions a new value stands for, at least
 */
public record PlannedLever(
        String name, int slot, double min, double max, double[] levels, double mostMove, int leastDecisions) {
    public boolean isDiscrete() {
        return levels.length > 0;
    }
}
