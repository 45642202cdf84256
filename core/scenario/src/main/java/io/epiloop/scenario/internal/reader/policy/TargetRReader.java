package io.epiloop.scenario.internal.reader.policy;

import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;

import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Section;

/** Reads a policy of {@code type: target_r}. */
public final class TargetRReader {
    private static final Key MAX =
            new Key(ActuatorReader.MAX.name(), NUMBER, byDefault(0.95), "The lever's upper limit, below 1.");

    static final Section KEYS = ActuatorReader.keys(MAX);
    public static final Key TARGET = KEYS.add("target", NUMBER, byDefault(1), "The reproduction number to aim for.");
    public static final Key MIN_CASES = KEYS.add(
            "min_cases", NUMBER, byDefault(12), "The lever is not moved while the window has fewer cases than this.");
    private static final Key GENERATION_TIME = KEYS.add(
            "generation_time",
            DiscretisedGamma.KEYS,
            REQUIRED,
            "The gamma-distributed time from a person's infection to the infections that they cause.");
    public static final Key WINDOW =
            KEYS.add("window", NUMBER, byDefault(7), "How many days of cases go into each estimate of R.");
    public static final Key LAG = KEYS.add("lag", NUMBER, byDefault(0), "Days from an infection to its report.");

    private TargetRReader() {}

    static void read(PolicyForm form) {
        ActuatorReader.read(form, MAX);
        form.positive(TARGET);
        form.positive(MIN_CASES);
        Field generation = form.field(GENERATION_TIME).allow(DiscretisedGamma.KEYS);
        double mean = form.names()
                        .number(
                                generation.get(DiscretisedGamma.MEAN),
                                n -> !(n < form.everyDays()),
                                "at least the days between decisions")
                / form.everyDays();
        double sd =
                form.names().number(generation.get(DiscretisedGamma.SD), n -> n >= 0, "0 or more") / form.everyDays();
        if (!DiscretisedGamma.fits(mean, sd)) {
            generation.problem("the mean and eight standard deviations may span " + DiscretisedGamma.MOST_STEPS
                    + " decisions at most");
        }
        // Nobody infects within their own step, so the distribution starts one step later.
        double[] weights =
                mean + sd >= 0 && DiscretisedGamma.fits(mean, sd) ? DiscretisedGamma.of(mean - 1, sd) : new double[0];
        form.set("generation", weights);
        form.remembers(weights.length
                + 2 * form.steps(WINDOW, 1, DiscretisedGamma.MOST_STEPS)
                + form.steps(LAG, 0, DiscretisedGamma.MOST_STEPS));
        if (form.number(MAX) >= 1) {
            form.field(MAX).problem("must be below 1, because nothing can be learnt about R with no contacts at all");
        }
    }
}
