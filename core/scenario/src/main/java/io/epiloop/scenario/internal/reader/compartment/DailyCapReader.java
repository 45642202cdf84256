package io.epiloop.scenario.internal.reader.compartment;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.ValueType.EXPRESSION;
import static io.epiloop.scenario.internal.document.ValueType.perStratum;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.Limits;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.DailyCaps;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.scenario.internal.reader.ExpressionBinder;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntSupplier;

/** Reads {@code model.daily_caps}, and makes the counters of the people who move under them. */
final class DailyCapReader {
    static final Key DAILY_CAPS = new Key(
            "daily_caps",
            perStratum(EXPRESSION),
            OPTIONAL,
            "Daily supplies, such as doses of a vaccine. Each limits the people who are moved in one day by the events that name it.");

    private final List<Field> entries;
    private final Map<String, Integer> positions = new LinkedHashMap<>();
    private final Set<String> stems = new LinkedHashSet<>();
    private final Set<String> labels = new LinkedHashSet<>();
    private final Map<String, Integer> counters = new HashMap<>();

    DailyCapReader(Field section, Collection<Field> compartments, Collection<Field> transitions) {
        entries = section.entries().stream().filter(Namespace::isUsable).toList();
        if (entries.isEmpty()) {
            return;
        }
        Set<String> taken = new LinkedHashSet<>();
        transitions.forEach(transition -> taken.add(DailyCaps.stem(transition.name())));
        compartments.forEach(compartment -> labels.addAll(DailyCaps.labels(compartment.name())));
        for (Field entry : entries) {
            String stem = DailyCaps.stem(entry.name());
            positions.put(entry.name(), positions.size());
            labels.addAll(DailyCaps.labels(entry.name()));
            if (stems.add(stem) && taken.contains(stem)) {
                entry.problem("'" + stem + "' is already the name of a transition, and count() reads both");
            }
        }
    }

    /** Whether {@code count()} of this name is that of a cap. */
    boolean counts(String name) {
        return !stems.isEmpty() && stems.contains(DailyCaps.stem(name));
    }

    /** The slot that {@code count(name)} reads, which is made on first use. */
    Expr counter(String name, Field field, IntSupplier newSlot) {
        for (String label : DailyCaps.labels(name)) {
            if (!labels.contains(label)) {
                return ExpressionBinder.broken(field, SpellingHints.unknown("label", label, labels));
            }
        }
        return new Expr.Slot(counters.computeIfAbsent(DailyCaps.counterName(name), key -> newSlot.getAsInt()));
    }

    /** The position of the cap that a move names. */
    Optional<Integer> position(Field cap) {
        if (entries.isEmpty()) {
            cap.problem("must name an entry of model.daily_caps, as 'cap: doses' does with 'daily_caps: {doses: 500}'");
            return Optional.empty();
        }
        return cap.choice("daily cap", positions);
    }

    /** For a method with whole people: names the first constant cap that loses over 1% by being rounded down. */
    static Optional<String> noteOnRounding(DailyCaps dailyCaps) {
        for (DailyCaps.Cap cap : dailyCaps.caps()) {
            if (cap.people() instanceof Expr.Constant people
                    && Math.floor(people.value() + 1e-9) < 0.99 * people.value()) {
                return Optional.of(
                        "model.daily_caps: " + cap.name() + " is " + Numbers.text(Numbers.rounded(people.value(), 4))
                                + ", and people are whole, so only " + Numbers.text(Math.floor(people.value()))
                                + " can move in a day. To keep its mean, let the strata share one cap, or give the move a 'count' in place of the cap");
            }
        }
        return Optional.empty();
    }

    /** To be called after the events are read, because they may use counters. */
    DailyCaps finish(Namespace names) {
        List<DailyCaps.Cap> caps = entries.stream()
                .map(entry -> new DailyCaps.Cap(entry.name(), EventReader.amount(entry, names, Limits.COUNT)))
                .toList();
        return new DailyCaps(caps, Map.copyOf(counters));
    }
}
