package io.epiloop.scenario.internal.reader.policy;

import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;

import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Section;

/** Reads the keys that policies share if they watch one signal and move one lever smoothly between two limits. */
public final class ActuatorReader {
    public static final Key UPDATE_EVERY = new Key(
            "update_every",
            NUMBER,
            inWords("each decision"),
            "Days between changes of the lever. The policy still reads its signal at each decision.");
    public static final Key MIN = new Key("min", NUMBER, byDefault(0), "The lever's lower limit.");
    public static final Key MAX = new Key("max", NUMBER, byDefault(1), "The lever's upper limit.");

    private ActuatorReader() {}

    /** A new section with the shared keys. The upper limit is {@link #MAX}, or a key of that name with another default. */
    static Section keys(Key max) {
        return new Section(PolicyForm.SIGNAL, PolicyForm.LEVER, UPDATE_EVERY, MIN, max);
    }

    static void read(PolicyForm form, Key max) {
        form.signal(PolicyForm.SIGNAL);
        form.set(PolicyForm.INITIAL, form.lever());
        form.steps(UPDATE_EVERY, 1, Integer.MAX_VALUE);
        PolicyForm.requireOrder(form.field(MIN), form.number(MIN), max, form.number(max));
    }
}
