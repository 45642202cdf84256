package io.epiloop.policy;

import io.epiloop.scenario.internal.reader.policy.PidReader;

/**
 * A PID controller: lever = start + kp·e + ki·∫e dt + kd·de/dt, where e = log(signal/target). So de/dt is the growth
 * rate per day, which goes through a first-order filter. Against wind-up, the integral stops growing while the lever is
 * at a limit.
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
    public void decide(Decision decision) {
        double[] memory = decision.memory;
        double error = StrictMath.log(Math.max(floor, decision.signals[0]) / target);
        if (decision.number > 0) {
            memory[GROWTH] += Math.min(1, decision.everyDays / smoothingDays)
                    * ((error - memory[ERROR]) / decision.everyDays - memory[GROWTH]);
        }
        memory[ERROR] = error;
        double direct = actuator.initial() + kp * error + kd * memory[GROWTH];
        double wanted = memory[INTEGRAL] + (decision.number > 0 ? ki * error * decision.everyDays : 0);
        memory[INTEGRAL] = Math.max(
                Math.min(memory[INTEGRAL], actuator.min() - direct),
                Math.min(Math.max(memory[INTEGRAL], actuator.max() - direct), wanted));
        if (actuator.isDue(decision)) {
            memory[LEVER] = actuator.limit(direct + memory[INTEGRAL]);
        }
        decision.levers[0] = memory[LEVER];
        actuator.holdUntilDue(decision, 0);
    }
}
