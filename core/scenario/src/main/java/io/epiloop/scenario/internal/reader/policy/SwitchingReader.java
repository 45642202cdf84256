package io.epiloop.scenario.internal.reader.policy;

import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.listOf;

import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Section;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the policies {@code on_off} and {@code tiers}. Both give the controller the same settings, with one entry for each level. */
public final class SwitchingReader {
    private static final Section SHARED = new Section(PolicyForm.SIGNAL, PolicyForm.LEVER);
    public static final Key LOW = SHARED.add(
            "low", NUMBER, inWords("the lever's starting value"), "The lever's value while the measure is off.");
    public static final Key DELAY = SHARED.add(
            "delay",
            NUMBER,
            byDefault(0),
            "Days from a decision until it takes effect. It cannot be withdrawn meanwhile.");
    public static final Key MIN_ON = SHARED.add(
            "min_on",
            NUMBER,
            byDefault(0),
            "The fewest days after any switch before the measure may be eased or lifted.");
    public static final Key MIN_OFF = SHARED.add(
            "min_off",
            NUMBER,
            byDefault(0),
            "The fewest days after any switch before the measure may be started or tightened.");

    static final Section ON_OFF_KEYS = new Section().include(SHARED.keys());
    public static final Key HIGH =
            ON_OFF_KEYS.add("high", NUMBER, REQUIRED, "The lever's value while the measure is on.");
    public static final Key ON_ABOVE =
            ON_OFF_KEYS.add("on_above", NUMBER, REQUIRED, "The measure starts when the signal is strictly above this.");
    public static final Key OFF_BELOW = ON_OFF_KEYS.add(
            "off_below", NUMBER, inWords("on_above"), "The measure ends when the signal is strictly below this.");

    private static final Section LEVEL_KEYS = new Section(ON_ABOVE, OFF_BELOW);
    private static final Key VALUE = LEVEL_KEYS.add("value", NUMBER, REQUIRED, "The lever's value at this level.");

    static final Section TIERS_KEYS = new Section().include(SHARED.keys());
    private static final Key LEVELS =
            TIERS_KEYS.add("levels", listOf(LEVEL_KEYS), REQUIRED, "The alert levels, in order of rising thresholds.");

    private SwitchingReader() {}

    static void onOff(PolicyForm form) {
        readShared(form);
        form.number(HIGH);
        double onAbove = form.number(ON_ABOVE);
        PolicyForm.requireOrder(form.field(OFF_BELOW), form.number(OFF_BELOW, onAbove), ON_ABOVE, onAbove);
    }

    static void tiers(PolicyForm form) {
        readShared(form);
        List<Field> levels = form.field(LEVELS).items();
        if (levels.isEmpty()) {
            form.field(LEVELS).problem("give at least one level, as in [{on_above: 100, off_below: 50, value: 0.3}]");
        }
        double[] on = levels.stream()
                .mapToDouble(
                        level -> form.names().number(level.allow(LEVEL_KEYS).get(ON_ABOVE)))
                .toArray();
        double[] off = IntStream.range(0, on.length)
                .mapToDouble(i -> levels.get(i).get(OFF_BELOW).isPresent()
                        ? form.names().number(levels.get(i).get(OFF_BELOW))
                        : on[i])
                .toArray();
        for (int i = 0; i < on.length; i++) {
            PolicyForm.requireOrder(levels.get(i).get(OFF_BELOW), off[i], ON_ABOVE, on[i]);
            if (i > 0 && (on[i] <= on[i - 1] || off[i] < off[i - 1])) {
                levels.get(i).problem("the thresholds must rise from level to level");
            }
        }
        form.set(ON_ABOVE.name(), on);
        form.set(OFF_BELOW.name(), off);
        form.set(
                HIGH.name(),
                levels.stream()
                        .mapToDouble(level -> form.names().number(level.get(VALUE)))
                        .toArray());
    }

    private static void readShared(PolicyForm form) {
        form.signal(PolicyForm.SIGNAL);
        form.number(LOW, form.lever());
        Stream.of(DELAY, MIN_ON, MIN_OFF).forEach(key -> form.steps(key, 0, Integer.MAX_VALUE));
    }
}
