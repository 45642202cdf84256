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
    public void decide(Decision decision) {
        double[] memory = decision.memory;
        applyDueOrder(decision);
        if (memory[ORDERED] == memory[IN_FORCE]) {
            int wanted = wanted((int) memory[ORDERED], decision.signals[0]);
            if (wanted != memory[ORDERED] && decision.number >= earliestOrder(memory, wanted)) {
                memory[ORDERED] = wanted;
                memory[EFFECT] = 1.0 + decision.number + delay;
                applyDueOrder(decision);
            }
        }
        decision.levers[0] = memory[IN_FORCE] == 0 ? low : high[(int) memory[IN_FORCE] - 1];
        promiseHold(decision, (int) memory[IN_FORCE]);
    }

    private static void applyDueOrder(Decision decision) {
        if (decision.number >= decision.memory[EFFECT] - 1) {
            decision.memory[IN_FORCE] = decision.memory[ORDERED];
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

    /**
     * The hold lasts while the signal stays between the thresholds of this level. If it is already past one, and only a
     * minimum time prevents the switch, the hold has no bound on that side and ends with that time. With a delay, the
     * switch is then ordered within the hold, which is the only way in which a held observation changes the memory.
     */
    private void promiseHold(Decision decision, int level) {
        if (decision.memory[ORDERED] != level) {
            decision.holdUntilDecision(decision.memory[EFFECT] - 1);
            decision.holdKeepsMemory = true;
            return;
        }
        int wanted = wanted(level, decision.signals[0]);
        decision.holdKeepsMemory = wanted == level || delay == 0;
        decision.holdUntilDecision(
                wanted == level ? Double.POSITIVE_INFINITY : earliestOrder(decision.memory, wanted) + delay);
        decision.holdWhile(
                0,
                level == 0 || wanted < level ? Double.NEGATIVE_INFINITY : offBelow[level - 1],
                level == high.length || wanted > level ? Double.POSITIVE_INFINITY : onAbove[level]);
    }
}
