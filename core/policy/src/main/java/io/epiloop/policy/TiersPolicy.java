package io.epiloop.policy;

import io.epiloop.scenario.internal.reader.policy.SwitchingReader;

/**
 * Moves a lever between levels. A level is entered when the signal is strictly above its upper threshold, and left when
 * it is strictly below its lower one; levels may be skipped. {@link OnOffPolicy} is the case of one level.
 *
 * <p>A switch that has been ordered takes effect after the delay, and cannot be withdrawn. The minimum times run from
 * one switch's effect to the next one's.
 */
sealed class TiersPolicy implements Policy permits OnOffPolicy {
    private static final int ORDERED = 0;
    private static final int IN_FORCE = 1;

    /** One more than the decision at which the last order takes effect; 0 before any. */
    private static final int EFFECT = 2;

    private final double[] onAbove;
    private final double[] offBelow;
    private final double[] high;
    private final double low;
    private final int delay;
    private final int minOn;
    private final int minOff;

    TiersPolicy(PolicySettings settings) {
        onAbove = settings.numbers(SwitchingReader.ON_ABOVE);
        offBelow = settings.numbers(SwitchingReader.OFF_BELOW);
        high = settings.numbers(SwitchingReader.HIGH);
        low = settings.number(SwitchingReader.LOW);
        delay = settings.steps(SwitchingReader.DELAY);
        minOn = settings.steps(SwitchingReader.MIN_ON);
        minOff = settings.steps(SwitchingReader.MIN_OFF);
    }

    @Override
    public int memorySize() {
        return 3;
    }

    @Override
    public void decide(Decision step) {
        double[] memory = step.memory;
        settle(step);
        if (memory[ORDERED] == memory[IN_FORCE]) {
            int wanted = wanted((int) memory[ORDERED], step.signals[0]);
            if (wanted != memory[ORDERED] && step.number >= earliestOrder(memory, wanted)) {
                memory[ORDERED] = wanted;
                memory[EFFECT] = 1.0 + step.number + delay;
                settle(step);
            }
        }
        step.levers[0] = memory[IN_FORCE] == 0 ? low : high[(int) memory[IN_FORCE] - 1];
        promise(step, (int) memory[IN_FORCE]);
    }

    private static void settle(Decision step) {
        if (step.number >= step.memory[EFFECT] - 1) {
            step.memory[IN_FORCE] = step.memory[ORDERED];
        }
    }

    private int wanted(int level, double signal) {
        int wanted = level;
        while (wanted < high.length && signal > onAbove[wanted]) {
            wanted++;
        }
        while (wanted > 0 && signal < offBelow[wanted - 1]) {
            wanted--;
        }
        return wanted;
    }

    private double earliestOrder(double[] memory, int wanted) {
        return memory[EFFECT] == 0 ? 0 : memory[EFFECT] - 1 + (wanted < memory[IN_FORCE] ? minOn : minOff) - delay;
    }

    /** Where a minimum time is all that prevents a switch, the promise is open on that side until that time is up. */
    private void promise(Decision step, int level) {
        if (step.memory[ORDERED] != level) {
            step.holdUntilDecision(step.memory[EFFECT] - 1);
            return;
        }
        int wanted = wanted(level, step.signals[0]);
        step.holdUntilDecision(wanted == level ? Double.POSITIVE_INFINITY : earliestOrder(step.memory, wanted) + delay);
        step.holdWhile(
                0,
                level == 0 || wanted < level ? Double.NEGATIVE_INFINITY : offBelow[level - 1],
                level == high.length || wanted > level ? Double.POSITIVE_INFINITY : onAbove[level]);
    }
}
