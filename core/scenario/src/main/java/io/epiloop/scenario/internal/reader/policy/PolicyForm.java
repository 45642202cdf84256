package io.epiloop.scenario.internal.reader.policy;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.JsonText;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.scenario.internal.reader.ExpressionBinder;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What a policy type reads its keys through. The signals and levers that it asks for are noted in that order. */
final class PolicyForm {
    private static final int LONGEST_SETTINGS = 100_000;

    private final Field policy;
    private final Namespace names;
    private final Map<String, Variant.Lever> known;
    private final double everyDays;
    private final Set<String> keys = new LinkedHashSet<>(List.of("type", "every"));
    private final List<Variant.Series> signals = new ArrayList<>();
    private final List<Variant.Lever> levers = new ArrayList<>();
    private final Map<String, Node> settings = new LinkedHashMap<>();
    private int mostMemory = 8;
    private PolicySpec.@Nullable External external;

    PolicyForm(Field policy, Namespace names, Map<String, Variant.Lever> known, double everyDays) {
        this.policy = policy;
        this.names = names;
        this.known = known;
        this.everyDays = everyDays;
    }

    Namespace names() {
        return names;
    }

    double everyDays() {
        return everyDays;
    }

    Field field(String key) {
        keys.add(key);
        return policy.get(key);
    }

    void signal(String key) {
        signal(key, ExpressionBinder.BROKEN);
    }

    /** A signal that may be left out, unless it would then be {@link ExpressionBinder#BROKEN}. */
    void signal(String key, Expr otherwise) {
        Field field = field(key);
        boolean read = field.isPresent() || otherwise.equals(ExpressionBinder.BROKEN);
        signals.add(new Variant.Series(
                field.node() instanceof Node.Scalar text ? text.text() : key, read ? names.state(field) : otherwise));
    }

    /** Returns its position among the signals, which is the same each time. */
    int signal(Variant.Series signal) {
        if (!signals.contains(signal)) {
            signals.add(signal);
        }
        return signals.indexOf(signal);
    }

    /** Reads the key {@code lever}, and returns that lever's starting value. */
    double lever() {
        return field("lever").text().map(name -> lever(field("lever"), name)).orElse(Double.NaN);
    }

    double lever(Field field, String name) {
        Variant.Lever lever = known.get(name);
        if (lever == null) {
            field.problem(SpellingHints.unknown("lever", name, new TreeSet<>(known.keySet())));
            return Double.NaN;
        }
        levers.add(lever);
        return lever.initial();
    }

    double number(String key) {
        return set(key, names.number(field(key)));
    }

    double number(String key, double otherwise) {
        return field(key).isPresent() ? number(key) : set(key, otherwise);
    }

    /** A number above 0, which is required if {@code otherwise} is NaN. */
    double positive(String key, double otherwise) {
        return set(
                key,
                field(key).isPresent() || Double.isNaN(otherwise)
                        ? names.number(field(key), n -> n > 0, "above 0")
                        : otherwise);
    }

    /** A time that is given in days and sent as a number of decisions, rounded up. */
    int steps(String key, double otherwiseDays, int least, int most) {
        double days = field(key).isPresent() ? names.number(field(key), n -> n >= 0, "0 or more") : otherwiseDays;
        double steps = Math.max(least, Math.ceil(Simulation.snap(days / everyDays)));
        if (steps > most) {
            field(key).problem("may span " + most + " decisions at most");
        }
        return (int) set(key + "_steps", steps > most ? least : steps);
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

    void remembers(int numbers) {
        mostMemory += numbers;
    }

    PolicySpec finish(String type) {
        policy.allow(keys.toArray(String[]::new));
        String json = JsonText.of(new Node.Mapping(settings, 0));
        if (json.length() > LONGEST_SETTINGS) {
            policy.problem("is too large: its settings may take " + LONGEST_SETTINGS + " characters when written out");
        }
        return new PolicySpec(type, everyDays, signals, levers, json, mostMemory, external);
    }
}
