package io.epiloop.policy;

/** Starts low, goes high when the signal is strictly above one threshold, and low when strictly below another. */
record OnOff(double onAbove, double offBelow, double low, double high) implements Policy {
    OnOff(Settings settings) {
        this(
                settings.number("on_above"),
                settings.number("off_below"),
                settings.number("low"),
                settings.number("high"));
    }

    @Override
    public int memorySize() {
        return 1;
    }

    @Override
    public int leverCount() {
        return 1;
    }

    @Override
    public void decide(Step step) {
        boolean on = step.memory[0] == 1 ? step.signals[0] >= offBelow : step.signals[0] > onAbove;
        step.memory[0] = on ? 1 : 0;
        step.levers[0] = on ? high : low;
        step.holdUntil(Double.POSITIVE_INFINITY);
        step.holdWhile(0, on ? offBelow : Double.NEGATIVE_INFINITY, on ? Double.POSITIVE_INFINITY : onAbove);
    }
}
