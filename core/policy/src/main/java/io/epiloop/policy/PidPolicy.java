package io.epiloop.policy;

import io.epiloop.scenario.internal.reader.policy.PidReader;

/**
 * lever = start + kp·e + ki·∫e dt + kd·de/dt, where e = log(signal/target). So de/dt is the growth rate per day; it goes
 * through a first-order filter. The integral stands still while it would only push the lever further past a limit.
 */
record PidPolicy(Actuator actuator, double target, double floor, double kp, double ki, double kd, double smoothingDays)
        implements Policy {
    private static final int ERROR = 0;
    private static final int GROWTH = 1;
    private static final int INTEGRAL = 2;
    private static final int LEVER = 3;

    PidPolicy(PolicySettings settings) {
        this(
                new Actuator(settings),
                settings.number(PidReader.TARGET),
                settings.number(PidReader.FLOOR),
                settings.number(PidReader.KP),
                settings.number(PidReader.KI),
                settings.number(PidReader.KD),
                settings.number(PidReader.SMOOTHING));
    }

    @Override
    public int memorySize() {
        return 4;
    }

    @Override
    public void decide(Decision step) {
        double[] memory = step.memory;
        double error = StrictMath.log(Math.max(floor, step.signals[0]) / target);
        if (step.number > 0) {
            memory[GROWTH] += Math.min(1, step.everyDays / smoothingDays)
                    * ((error - memory[ERROR]) / step.everyDays - memory[GROWTH]);
        }
        memory[ERROR] = error;
        double direct = actuator.initial() + kp * error + kd * memory[GROWTH];
        double wanted = memory[INTEGRAL] + (step.number > 0 ? ki * error * step.everyDays : 0);
        memory[INTEGRAL] = Math.max(
                Math.min(memory[INTEGRAL], actuator.min() - direct),
                Math.min(Math.max(memory[INTEGRAL], actuator.max() - direct), wanted));
        if (actuator.isDue(step)) {
            memory[LEVER] = actuator.limit(direct + memory[INTEGRAL]);
        }
        step.levers[0] = memory[LEVER];
        actuator.holdUntilDue(step, 0);
    }
}
