package io.epiloop.scenario.internal.reader.policy;

import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;

import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Section;
import java.util.List;

/** Reads a policy of {@code type: pid}. */
public final class PidReader {
    static final Section KEYS = ActuatorReader.keys(ActuatorReader.MAX);
    public static final Key TARGET = KEYS.add(
            "target", NUMBER, REQUIRED, "The level at which to hold the signal. The error is log(signal / target).");
    public static final Key FLOOR = KEYS.add(
            "floor", NUMBER, inWords("target / 1000"), "Lower signals count as this, so that zero has a logarithm.");
    public static final Key SMOOTHING = KEYS.add(
            "smoothing",
            NUMBER,
            byDefault(7),
            "The time constant, in days, with which the signal's growth rate is smoothed.");
    public static final Key KP = KEYS.add(
            "kp",
            NUMBER,
            byDefault(0),
            "The proportional gain, on the error. At least one of the three gains is required.");
    public static final Key KI =
            KEYS.add("ki", NUMBER, byDefault(0), "The integral gain, on the error's integral over days.");
    public static final Key KD =
            KEYS.add("kd", NUMBER, byDefault(0), "The derivative gain, on the signal's growth rate per day.");

    private PidReader() {}

    static void read(PolicyForm form) {
        ActuatorReader.read(form, ActuatorReader.MAX);
        double target = form.positive(TARGET);
        if (form.field(FLOOR).isPresent()) {
            form.positive(FLOOR);
        } else {
            form.set(FLOOR.name(), target > 0 ? target / 1000 : 1);
        }
        form.positive(SMOOTHING);
        List<Key> gains = List.of(KP, KI, KD);
        gains.forEach(form::number);
        if (gains.stream().noneMatch(key -> form.field(key).isPresent())) {
            form.field(KP).problem("give at least one of the gains kp, ki and kd");
        }
    }
}
