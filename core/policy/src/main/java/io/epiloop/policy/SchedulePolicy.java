package io.epiloop.policy;

import io.epiloop.scenario.internal.reader.policy.PolicyForm;
import java.util.Arrays;

/** Open loop: each value is set at the first decision on or after its day. */
record SchedulePolicy(double initial, double[] days, double[] values) implements Policy {
    SchedulePolicy(PolicySettings settings) {
        this(settings.number(PolicyForm.INITIAL), settings.numbers("days"), settings.numbers("values"));
    }

    @Override
    public int memorySize() {
        return 0;
    }

    @Override
    public void decide(Decision step) {
        int found = Arrays.binarySearch(days, step.day);
        int passed = found >= 0 ? found + 1 : -found - 1;
        step.levers[0] = passed == 0 ? initial : values[passed - 1];
        step.holdUntil(passed == days.length ? Double.POSITIVE_INFINITY : days[passed]);
    }
}
