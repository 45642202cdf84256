package io.epiloop.scenario.internal.reader.policy;

import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.ValueType.EXPRESSION;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;

import io.epiloop.expression.Expr;
import io.epiloop.expression.ExpressionParser;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Default;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.JsonText;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Registry;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Collects one policy while its type's reader goes through the keys. Each number that is read or set becomes a setting,
 * which the controller gets. Signals and levers reach the policy in the order in which they are read here.
 */
public final class PolicyForm {
    public static final Key EVERY = new Key("every", NUMBER, byDefault(1), "Days between decisions, from day 0.");
    static final Key SIGNAL = new Key(
            "signal",
            EXPRESSION,
            REQUIRED,
            "What the policy watches: the name of a signal, or any expression over the state.");
    public static final Key LEVER = new Key("lever", TEXT, REQUIRED, "The lever that the policy moves.");

    /** The setting that holds the lever's starting value. */
    public static final String INITIAL = "initial";

    /** Ends the name of a setting that counts decisions. */
    public static final String IN_STEPS = "_steps";

    private static final int LONGEST_SETTINGS = 100_000;

    private final Field policy;
    private final PolicyReader.Context context;
    private final Namespace names;
    private final Map<String, Variant.Lever> modelLevers;
    private final double everyDays;

    private final List<Variant.Series> signals = new ArrayList<>();
    private final List<Variant.Lever> levers = new ArrayList<>();
    private final Map<String, Node> settings = new LinkedHashMap<>();
    private int mostMemory = 8;
    private int longestSettings = LONGEST_SETTINGS;
    private boolean watchesDaily;
    private PolicySpec.@Nullable External external;

    PolicyForm(Field policy, PolicyReader.Context context, Map<String, Variant.Lever> modelLevers, double everyDays) {
        this.policy = policy;
        this.context = context;
        this.names = context.names();
        this.modelLevers = modelLevers;
        this.everyDays = everyDays;
    }

    Namespace names() {
        return names;
    }

    PolicyReader.Context context() {
        return context;
    }

    Field policy() {
        return policy;
    }

    Optional<Variant.Lever> modelLever(String name) {
        return Optional.ofNullable(modelLevers.get(name));
    }

    /** Adds the lever through which the policy {@linkplain PlanTallies counts its least bad plans}, if it has one. */
    void tally() {
        PlanTallies.leverName(context.section(), policy).ifPresent(name -> lever(policy, name));
    }

    /** The policy gets its signals on every day, and itself keeps to {@code every}. */
    void watchesDaily() {
        watchesDaily = true;
        Simulation simulation = context.simulation();
        if (simulation.days() + simulation.stepDays() + simulation.reportEveryDays() > 1 && !simulation.stopsOn(1)) {
            policy.problem("watches daily, so a step of the simulation must end on each whole day; choose such a step");
        }
    }

    /** For a setting whose reader has checked its length. */
    void setLong(String key, String text) {
        longestSettings += text.length();
        set(key, new Node.Scalar(text, 0));
    }

    double everyDays() {
        return everyDays;
    }

    Field field(Key key) {
        return policy.get(key);
    }

    void signal(Key key) {
        signal(key, names.state(field(key)));
    }

    /** Adds a signal under the text that the scenario gives for the key, or under the key's name if it gives none. */
    void signal(Key key, Expr value) {
        signals.add(
                new Variant.Series(field(key).node() instanceof Node.Scalar text ? text.text() : key.name(), value));
    }

    /** Adds the signal unless it is there already, and returns its position among the signals. */
    int signal(Variant.Series signal) {
        if (!signals.contains(signal)) {
            signals.add(signal);
        }
        return signals.indexOf(signal);
    }

    /** Reads the key {@code lever}, and returns that lever's starting value. */
    double lever() {
        return field(LEVER).text().map(name -> lever(field(LEVER), name)).orElse(Double.NaN);
    }

    double lever(Field field, String name) {
        Variant.Lever lever = modelLevers.get(name);
        if (lever == null) {
            field.unknown(
                    "lever",
                    name,
                    () -> modelLevers.keySet().stream()
                            .filter(ExpressionParser::isName)
                            .sorted()
                            .toList());
            return Double.NaN;
        }
        levers.add(lever);
        return lever.initial();
    }

    double number(Key key) {
        return set(key.name(), names.number(field(key)));
    }

    /** For a key whose default is declared in words, and worked out by the caller. */
    double number(Key key, double otherwise) {
        return field(key).isPresent() ? number(key) : set(key.name(), otherwise);
    }

    double positive(Key key) {
        return set(key.name(), names.number(field(key), n -> n > 0, "above 0"));
    }

    /** Records a problem on the lower key if its value is above that of the upper one. */
    static void requireOrder(Field lower, double value, Key upper, double bound) {
        if (value > bound) {
            lower.problem("must not exceed " + upper.name() + " (" + Numbers.text(bound) + "), but is "
                    + Numbers.text(value));
        }
    }

    /** A time that is given in days and sent as a number of decisions, rounded up. With no value or default, it is the least. */
    int steps(Key key, int least, int most) {
        boolean hasValue = field(key).isPresent() || key.fallback().kind() != Default.Kind.WORDS;
        double days = hasValue ? names.number(field(key), n -> n >= 0, "0 or more") : 0;
        double steps = Math.max(least, Math.ceil(Simulation.snap(days / everyDays)));
        if (steps > most) {
            field(key).problem("may span " + most + " decisions at most");
        }
        return (int) set(key.name() + IN_STEPS, steps > most ? least : steps);
    }

    double set(String key, double value) {
        settings.put(key, new Node.Scalar(Numbers.text(value), 0));
        return value;
    }

    void set(String key, double[] values) {
        set(key, Arrays.stream(values).mapToObj(Numbers::text).toList());
    }

    void set(String key, List<String> texts) {
        settings.put(
                key,
                new Node.Sequence(
                        texts.stream()
                                .<Node>map(text -> new Node.Scalar(text, 0))
                                .toList(),
                        0));
    }

    void set(String key, Node value) {
        settings.put(key, value);
    }

    void external(PolicySpec.External controller) {
        external = controller;
    }

    /** Raises the bound on the numbers that the policy remembers for each replicate. The bound starts at 8. */
    void remembers(int numbers) {
        mostMemory += numbers;
    }

    PolicySpec finish(Registry.Type<?> type) {
        policy.allow(type.section());
        String json = JsonText.of(new Node.Mapping(settings, 0));
        if (json.length() > longestSettings) {
            policy.problem("is too large: its settings may take " + LONGEST_SETTINGS + " characters when written out");
        }
        return new PolicySpec(type.name(), watchesDaily ? 1 : everyDays, signals, levers, json, mostMemory, external);
    }
}
