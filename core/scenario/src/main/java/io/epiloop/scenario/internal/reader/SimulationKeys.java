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
            "relative",
            NUMBER,
            REQUIRED,
            "The largest half-width of the 95% interval, as a share of the mean: 0.01 means ±1%.");
    static final Key MAX_REPLICATES = PRECISION_KEYS.add(
            "max_replicates",
            NUMBER,
            byDefault(1_000_000),
            "The run stops here even if the interval is still too wide.");

    static final Section KEYS = new Section();
    public static final Key METHOD = KEYS.add(
            "method",
            oneOf(METHODS.keySet()),
            byDefault(Method.EXACT.key()),
            "How a compartment model is simulated: exact is Gillespie's algorithm, leap is tau-leaping, binomial takes fixed random steps, and ode and euler are deterministic.");
    public static final Key ALGORITHM = KEYS.add(
            "algorithm",
            oneOf(ALGORITHMS.keySet()),
            inWords("sparse for a large model, and recorded in run.json"),
            "The form of the method: dense suits small models, and sparse those with many strata. The same seed gives different replicates under each.");
    public static final Key THINNING = KEYS.add(
            "thinning",
            oneOf(THINNINGS.keySet()),
            inWords("squeezed, and recorded in run.json"),
            "How method exact, with the dense algorithm, handles rates that vary with time. Both ways are exact; squeezed is faster, and simple repeats runs of release 0.1.0.");
    public static final Key DAYS = KEYS.add(
            "days", NUMBER, REQUIRED, "The last day to simulate. Results run from day 0 to this day, both included.");
    public static final Key REPLICATES = KEYS.add(
            "replicates",
            NUMBER,
            byDefault(AUTO),
            "How many epidemics to simulate for each variant. With " + AUTO + ", that is " + AUTO_REPLICATES
                    + " if the variant is random, and otherwise 1.");
    public static final Key SEED = KEYS.add(
            "seed",
            NUMBER,
            inWords("chosen, and recorded in run.json"),
            "The seed of all random numbers, a 64-bit integer. The same seed gives the same results.");
    public static final Key REPORT_EVERY = KEYS.add(
            "report_every",
            NUMBER,
            byDefault(1),
            "Days between the recorded states, or rows, from which outcomes are computed.");
    public static final Key STEP = KEYS.add(
            "step",
            NUMBER,
            OPTIONAL,
            "The length of a step in days. Required under "
                    + String.join(" and ", methodsThat(MethodTraits::hasFixedSteps)) + ".");
    public static final Key TOLERANCE = KEYS.add(
            "tolerance",
            NUMBER,
            inWords(usualTolerances()),
            "The accuracy of a method that chooses its own steps. A smaller value is more accurate, and slower.");
    public static final Key MAX_STEPS = KEYS.add(
            "max_steps",
            NUMBER,
            byDefault(1e12),
            "The run fails if one replicate takes more steps than this. It applies under "
                    + String.join(" and ", methodsThat(MethodTraits::hasWorkLimit)) + ".");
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

    public static final Key SIMULATION = new Key(
            "simulation", KEYS, REQUIRED, "How to run the model: for how long, by which method, and how many times.");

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
