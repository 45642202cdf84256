package io.epiloop.policy;

import io.epiloop.control.internal.RecedingHorizon;
import io.epiloop.scenario.internal.control.ControlProblem;

/** Model predictive control. It gets its signals daily, and plans every so many days. */
final class PredictivePolicy implements Policy {
    /** Its columns take a few megabytes, so a cache should hold only a few such policies. */
    private static final int WEIGHT = 1 << 18;

    private final RecedingHorizon controller;

    PredictivePolicy(PolicySettings settings) {
        controller = new RecedingHorizon(ControlProblem.decode(settings.text(ControlProblem.SETTING)));
    }

    @Override
    public int memorySize() {
        return controller.memorySize();
    }

    @Override
    public int leverCount() {
        return controller.leverCount();
    }

    @Override
    public int weight() {
        return WEIGHT;
    }

    @Override
    public void decide(Decision decision) {
        int day = (int) decision.day;
        try {
            int days = controller.watch(day, decision.number, decision.signals, decision.memory, decision.levers);
            decision.holdUntilDecision(decision.number + days);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("on day " + day + ", " + e.getMessage(), e);
        }
    }
}
