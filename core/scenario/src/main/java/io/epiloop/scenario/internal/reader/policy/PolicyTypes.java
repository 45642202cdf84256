package io.epiloop.scenario.internal.reader.policy;

import static io.epiloop.scenario.internal.document.Default.REQUIRED;

import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Registry;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.reader.TimeTableReader;
import java.util.function.Consumer;

/**
 * Registers the types of policy, each with its keys and the code that reads them. The controller finds the class that decides by
 * the type's name: {@code io.epiloop.policy.TargetRPolicy} for {@code target_r}.
 */
public final class PolicyTypes {
    /** The one type that has no class in the controller, because the user's own program decides. */
    public static final String EXTERNAL = "external";

    /** The one type that reads no signal. */
    public static final String SCHEDULE = "schedule";

    /** The one type that has a model of its own. */
    public static final String PREDICTIVE = "predictive";

    public static final Registry<Consumer<PolicyForm>> TYPES =
            new Registry<>("policy type", REQUIRED, "How the policy decides.");

    public static final Key POINTS = new Key(
            "points",
            TimeTableReader.PAIRS,
            REQUIRED,
            "Pairs of day and value. Each value is set at the first decision on or after its day.");

    static {
        register("on_off", "Switches a lever between two values.", SwitchingReader::onOff, SwitchingReader.ON_OFF_KEYS);
        register("tiers", "Moves a lever between several levels.", SwitchingReader::tiers, SwitchingReader.TIERS_KEYS);
        register(
                SCHEDULE,
                "Sets a lever by the calendar.",
                PolicyTypes::schedule,
                new Section(PolicyForm.LEVER, POINTS));
        register(
                "target_r",
                "Estimates R from new cases, and sets distancing to meet a target.",
                TargetRReader::read,
                TargetRReader.KEYS);
        register("pid", "A PID controller that acts on the logarithm of a signal.", PidReader::read, PidReader.KEYS);
        register(
                "risk_threshold",
                "Sets the risk above which a traced contact is quarantined, from the prevalence.",
                RiskThresholdReader::read,
                RiskThresholdReader.KEYS);
        register("rule", "Sets levers from your own expressions.", RuleReader::read, RuleReader.KEYS);
        register(
                PREDICTIVE,
                "Model predictive control: plans ahead to meet conditions at the least cost.",
                PredictiveReader::read,
                PredictiveKeys.KEYS);
        register(EXTERNAL, "Decided by a program of your own, over Kafka.", ExternalReader::read, ExternalReader.KEYS);
    }

    private PolicyTypes() {}

    private static void register(String name, String description, Consumer<PolicyForm> reader, Section keys) {
        TYPES.add(
                name,
                description,
                reader,
                new Section(PolicyForm.EVERY).include(keys.keys()).keys());
    }

    private static void schedule(PolicyForm form) {
        form.set(PolicyForm.INITIAL, form.lever());
        double[][] points = TimeTableReader.points(form.field(POINTS), form.names());
        form.set("days", points[0]);
        form.set("values", points[1]);
    }
}
