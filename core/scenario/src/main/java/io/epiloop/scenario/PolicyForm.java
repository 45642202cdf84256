package io.epiloop.scenario;

import io.epiloop.expression.Expr;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a policy type reads its keys through. The signals and levers that it asks for are noted in that order. */
final class PolicyForm {
    private final Field policy;
    private final Names names;
    private final Map<String, Variant.Lever> known;
    private final List<String> keys = new ArrayList<>(List.of("type", "every"));
    private final List<Expr> signals = new ArrayList<>();
    private final List<Variant.Lever> levers = new ArrayList<>();
    private final Map<String, Node> settings = new LinkedHashMap<>();

    PolicyForm(Field policy, Names names, Map<String, Variant.Lever> known) {
        this.policy = policy;
        this.names = names;
        this.known = known;
    }

    Field field(String key) {
        if (!keys.contains(key)) {
            keys.add(key);
        }
        return policy.get(key);
    }

    void signal(String key) {
        signals.add(names.state(field(key)));
    }

    /** Returns the lever's starting value. */
    double lever(String key) {
        Optional<Variant.Lever> lever = field(key).choice("lever", known);
        lever.ifPresent(levers::add);
        return lever.map(Variant.Lever::initial).orElse(Double.NaN);
    }

    double number(String key) {
        return set(key, names.number(field(key)));
    }

    double number(String key, double otherwise) {
        return field(key).isPresent() ? number(key) : set(key, otherwise);
    }

    private double set(String key, double value) {
        settings.put(key, new Node.Scalar(Numbers.text(value), 0));
        return value;
    }

    PolicySpec finish(String type, double everyDays) {
        policy.allow(keys.toArray(String[]::new));
        return new PolicySpec(type, everyDays, signals, levers, JsonText.of(new Node.Mapping(settings, 0)));
    }
}
