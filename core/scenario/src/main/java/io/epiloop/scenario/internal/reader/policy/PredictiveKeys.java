package io.epiloop.scenario.internal.reader.policy;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.EXPRESSION;
import static io.epiloop.scenario.internal.document.ValueType.FLAG;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.either;
import static io.epiloop.scenario.internal.document.ValueType.listOf;
import static io.epiloop.scenario.internal.document.ValueType.named;

import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.document.ValueType;
import io.epiloop.scenario.internal.reader.fit.FitKeys;
import java.util.List;

/** The keys of a policy of {@code type: predictive}. */
public final class PredictiveKeys {
    /** The sections of the scenario that {@code believes} may change. */
    public static final List<String> BELIEVED = List.of("parameters", "model", "observables", "simulation");

    static final Section LEVER_KEYS = new Section();
    static final Key MIN = LEVER_KEYS.add("min", NUMBER, byDefault(0), "The least value of a continuous lever.");
    static final Key MAX =
            LEVER_KEYS.add("max", NUMBER, OPTIONAL, "The greatest value of a continuous lever. Give this or levels.");
    static final Key LEVELS = LEVER_KEYS.add(
            "levels", listOf(NUMBER), OPTIONAL, "The only values that the lever may take. Give this or max.");
    static final Key MAX_MOVE =
            LEVER_KEYS.add("max_move", NUMBER, OPTIONAL, "The largest change from one decision to the next.");
    static final Key MIN_DURATION = LEVER_KEYS.add(
            "min_duration", NUMBER, byDefault(0), "The fewest days for which the lever keeps a new value.");

    static final Section OBSERVATION_KEYS = new Section(FitKeys.OF, FitKeys.LIKELIHOOD);
    static final Key NEW = OBSERVATION_KEYS.add(
            "new", FLAG, byDefault(false), "Makes x the increase since the day before, as for new cases.");
    static final Key REPORT_DELAY = OBSERVATION_KEYS.add(
            "delay",
            either(NUMBER, DiscretisedGamma.KEYS),
            inWords("that of the signal"),
            "The time until the report, as the policy believes it.");

    static final Section KEYS = new Section();
    static final Key HORIZON = KEYS.add("horizon", NUMBER, REQUIRED, "The days that each plan looks ahead.");
    static final Key LEVERS =
            KEYS.add("levers", named(LEVER_KEYS), REQUIRED, "The levers that the policy plans, each with its limits.");
    public static final Key MINIMISE =
            KEYS.add("minimise", EXPRESSION, REQUIRED, "A plan's cost, written as an outcome over the horizon.");
    public static final Key SUBJECT_TO = KEYS.add(
            "subject_to", listOf(EXPRESSION), OPTIONAL, "Conditions over the horizon, such as peak(I) <= 5000.");
    static final Key RISK = KEYS.add(
            "risk",
            NUMBER,
            inWords("the conditions hold on the expected course"),
            "The accepted probability that one plan breaks any condition within its horizon, from 0.001 to 0.5.");
    static final Key ROLLOUTS = KEYS.add(
            "rollouts", NUMBER, inWords("40 / risk"), "How many times each plan is simulated to measure its risk.");
    static final Key DELAY = KEYS.add("delay", NUMBER, byDefault(0), "Days from a decision until it takes effect.");
    public static final Key BELIEVES = KEYS.add(
            "believes",
            new ValueType.ScenarioPatch(BELIEVED),
            inWords("the scenario's own model"),
            "How the policy's own model differs from the scenario's, written like a variant.");
    static final Key SEES = KEYS.add(
            "sees",
            named(EXPRESSION),
            OPTIONAL,
            "Each compartment of the policy's model, with the signal or expression that it takes for the true count. Give this or observations.");
    public static final Key OBSERVATIONS = KEYS.add(
            "observations",
            named(OBSERVATION_KEYS),
            OPTIONAL,
            "The signals from which the policy estimates its state and parameters, each with its likelihood.");

    private PredictiveKeys() {}

    /** Whether this item of {@code policies} has the type predictive. It records no problem. */
    public static boolean isPredictive(Field policy) {
        return policy.get(PolicyTypes.TYPES.typeKey()).node() instanceof Node.Scalar type
                && type.text().strip().equals(PolicyTypes.PREDICTIVE);
    }
}
