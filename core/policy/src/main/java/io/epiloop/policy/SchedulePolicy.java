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
    public void decide(Decision decision) {
        int found = Arrays.binarySearch(days, decision.day);
        int passed = found >= 0 ? found + 1 : -found - 1;
        decision.levers[0] = passed == 0 ? initial : values[passed - 1];
        decision.holdUntil(passed == days.length ? Double.POSITIVE_INFINITY : days[passed]);
    }
}
