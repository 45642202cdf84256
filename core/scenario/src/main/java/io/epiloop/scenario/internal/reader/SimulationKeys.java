package io.epiloop.scenario.internal.reader;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.oneOf;

import io.epiloop.scenario.Method;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.MethodTraits;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.document.ValueType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The keys of the {@code simulation} section, which {@link SimulationReader} reads. */
public final class SimulationKeys {
    /** Stands for the default number of replicates. */
    public static final String AUTO = "auto";

    static final int AUTO_REPLICATES = 100;
    static final Map<String, Method> METHODS =
            Arrays.stream(Method.values()).collect(Collectors.toMap(Method::key, method -> method));

    /** Whether each is sparse. */
    static final Map<String, Boolean> ALGORITHMS = Map.of("dense", false, "sparse", true);

    /** Whether each is squeezed. */
    static final Map<String, Boolean> THINNINGS = Map.of("simple", false, "squeezed", true);

    static final Section PRECISION_KEYS = new Section();
    public static final Key OUTCOME =
            PRECISION_KEYS.add("outcome", TEXT, REQUIRED, "The outcome whose mean must be known precisely.");
    static final Key RELATIVE = PRECISION_KEYS.add(
            "relative", NUMBER, REQUIRED, "How far the interval may reach on either side, as a share of the mean.");
    static final Key MAX_REPLICATES = PRECISION_KEYS.add(
            "max_replicates",
            NUMBER,
            byDefault(1_000_000),
            "The run stops here even if the interval is still too wide.");

    static final Section KEYS = new Section();
    public static final Key METHOD =
            KEYS.add("method", oneOf(METHODS.keySet()), byDefault(Method.EXACT.key()), "How the model is solved.");
    public static final Key ALGORITHM = KEYS.add(
            "algorithm",
            oneOf(ALGORITHMS.keySet()),
            inWords("sparse for a large model, and recorded in run.json"),
            "The method's algorithm for small models or for large ones. Each gives other bits.");
    public static final Key THINNING = KEYS.add(
            "thinning",
            oneOf(THINNINGS.keySet()),
            inWords("squeezed, and recorded in run.json"),
            "How the dense algorithm of exact follows rates that vary with time. Both ways are exact, and each gives other bits.");
    public static final Key DAYS =
            KEYS.add("days", NUMBER, REQUIRED, "Rows run from day 0 to this day, both included.");
    public static final Key REPLICATES = KEYS.add(
            "replicates",
            NUMBER,
            byDefault(AUTO),
            "How often each variant is simulated. With " + AUTO + ", that is " + AUTO_REPLICATES
                    + " if the variant is random, and else 1.");
    public static final Key SEED = KEYS.add(
            "seed",
            NUMBER,
            inWords("chosen, and recorded in run.json"),
            "A 64-bit integer from which all random numbers follow.");
    public static final Key REPORT_EVERY =
            KEYS.add("report_every", NUMBER, byDefault(1), "Days between the rows that outcomes see.");
    public static final Key STEP = KEYS.add(
            "step",
            NUMBER,
            OPTIONAL,
            "The length of a step in days. Required under "
                    + String.join(" and ", methodsThat(MethodTraits::hasFixedSteps)) + ".");
    public static final Key TOLERANCE = KEYS.add(
            "tolerance", NUMBER, inWords(usualTolerances()), "The error control of a method that chooses its steps.");
    public static final Key MAX_STEPS = KEYS.add(
            "max_steps",
            NUMBER,
            byDefault(1e12),
            "The work limit of a replicate under " + String.join(" and ", methodsThat(MethodTraits::hasWorkLimit))
                    + ".");
    public static final Key START_DATE = KEYS.add(
            "start_date",
            ValueType.textLike("^\\d{4}-\\d\\d-\\d\\d$"),
            OPTIONAL,
            "The date of day 0. It allows dates in expressions, and adds them to series.csv.");
    public static final Key PRECISION = KEYS.add(
            "precision",
            PRECISION_KEYS,
            OPTIONAL,
            "Adds replicates until the 95% interval of a mean is narrow enough.");

    public static final Key SIMULATION = new Key("simulation", KEYS, REQUIRED, "How the model is run.");

    private SimulationKeys() {}

    static List<String> methodsThat(Predicate<MethodTraits> trait) {
        return Arrays.stream(Method.values())
                .filter(method -> trait.test(method.traits()))
                .map(Method::key)
                .toList();
    }

    /** Such as "0.05 under leap, 1e-9 under ode". */
    private static String usualTolerances() {
        List<String> each = new ArrayList<>();
        for (Method method : Method.values()) {
            MethodTraits.Tolerance tolerance = method.traits().tolerance();
            if (tolerance != null) {
                each.add(Numbers.text(tolerance.usual()) + " under " + method.key());
            }
        }
        return String.join(", ", each);
    }
}
