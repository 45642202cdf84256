package io.epiloop.policy;

import io.epiloop.scenario.internal.reader.policy.ActuatorReader;
import io.epiloop.scenario.internal.reader.policy.PolicyForm;

/** The limits of a lever that moves smoothly, and how often it may move. */
record Actuator(double initial, double min, double max, int period) {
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

    boolean isDue(Decision step) {
        return step.number % period == 0;
    }

    /** Until the next update that is not before some decision. */
    void holdUntilDue(Decision step, int earliest) {
        step.holdUntilDecision(period * Math.ceil(Math.max(step.number + 1.0, earliest) / period));
    }
}
