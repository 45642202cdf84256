package io.epiloop.policy;

import io.epiloop.scenario.internal.reader.policy.ActuatorReader;
import io.epiloop.scenario.internal.reader.policy.PolicyForm;

/** The limits of a lever that moves smoothly, and how often it may move. */
record Actuator(double initial, double min, double max, int decisionsPerMove) {
    Actuator(PolicySettings settings) {
        this(
                settings.number(PolicyForm.INITIAL),
                settings.number(ActuatorReader.MIN),
                settings.number(ActuatorReader.MAX),
                Math.max(1, settings.steps(ActuatorReader.UPDATE_EVERY)));
    }

    double limit(double value) {
        return Math.max(min, Math.min(max, value));
    }

    boolean isDue(Decision decision) {
        return decision.number % decisionsPerMove == 0;
    }

    /**
     * Promises a hold until the next decision at which the lever may move, and at least until the decision {@code
     * earliest}.
     */
    void holdUntilDue(Decision decision, int earliest) {
        decision.holdUntilDecision(
                decisionsPerMove * Math.ceil(Math.max(decision.number + 1.0, earliest) / decisionsPerMove));
    }
}
