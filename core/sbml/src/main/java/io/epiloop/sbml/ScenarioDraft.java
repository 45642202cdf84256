package io.epiloop.sbml;

import io.epiloop.sbml.Formula.Literal;
import io.epiloop.sbml.Formula.Name;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The scenario that is being written, section by section. Parameters, compartments and variables hold starting values. */
final class ScenarioDraft {
    /** The sides give the whole count of each compartment. */
    record Transition(Map<String, Integer> from, Map<String, Integer> to, Formula rate) {
        int gain(String compartment) {
            return to.getOrDefault(compartment, 0) - from.getOrDefault(compartment, 0);
        }
    }

    /** The label names it in messages. */
    record Event(
            String label,
            Formula trigger,
            @Nullable Formula delay,
            @Nullable Formula priority,
            boolean evaluatesAtTrigger,
            boolean persistent,
            boolean firesAtStart,
            Map<String, Formula> assignments) {
        Stream<Formula> timing() {
            return Stream.of(Stream.of(trigger), Stream.ofNullable(delay), Stream.ofNullable(priority))
                    .flatMap(part -> part);
        }

        Event map(UnaryOperator<Formula> change) {
            Map<String, Formula> changed = new LinkedHashMap<>(assignments);
            changed.replaceAll((name, value) -> change.apply(value));
            return new Event(
                    label,
                    change.apply(trigger),
                    delay == null ? null : change.apply(delay),
                    priority == null ? null : change.apply(priority),
                    evaluatesAtTrigger,
                    persistent,
                    firesAtStart,
                    changed);
        }
    }

    static final Set<String> RESERVED = Set.of("t", "pi", "and", "or", "not");

    final Map<String, Formula> parameters = new LinkedHashMap<>();
    final Map<String, Formula> compartments = new LinkedHashMap<>();
    final Map<String, Formula> variables = new LinkedHashMap<>();
    final Map<String, Formula> helpers = new LinkedHashMap<>();
    final Map<String, Formula> observables = new LinkedHashMap<>();
    final Map<String, Transition> transitions = new LinkedHashMap<>();
    final List<Event> events = new ArrayList<>();

    /** The SBML model's own readable name for an id, where the two differ. */
    final Map<String, String> descriptions = new HashMap<>();

    /** The parts of the model that only differential equations can express. */
    final Set<String> reasonsForOde = new LinkedHashSet<>();

    private final Set<String> taken = new HashSet<>(RESERVED);
    private final Map<Formula, Formula> helpersByFormula = new HashMap<>();

    /** A name that nothing has yet. */
    String unusedName(String wanted) {
        String stem = wanted.replaceAll("\\W", "_");
        String name = stem;
        for (int attempt = 1; !taken.add(name); attempt++) {
            name = attempt == 1 ? stem + "_" : stem + "_" + attempt;
        }
        return name;
    }

    /**
     * Defines a helper for the formula and returns its name. A single name or number is returned as it is, and equal
     * formulas share a helper.
     */
    Formula helper(String wanted, Formula formula) {
        return formula.size() == 1
                ? formula
                : helpersByFormula.computeIfAbsent(formula, key -> {
                    String name = unusedName(wanted);
                    helpers.put(name, formula);
                    return new Name(name);
                });
    }

    /** The formula of a helper or an observable. */
    Optional<Formula> definition(String name) {
        return Optional.ofNullable(helpers.getOrDefault(name, observables.get(name)));
    }

    /** The starting value of a compartment or a variable. */
    Optional<Formula> state(String name) {
        return Optional.ofNullable(compartments.getOrDefault(name, variables.get(name)));
    }

    /** The values that events give a compartment or a variable. */
    Stream<Formula> assignedTo(String name) {
        return events.stream()
                .flatMap(event -> Stream.ofNullable(event.assignments().get(name)));
    }

    /** The compartments and variables that a formula reads, through helpers and observables too, and t if it reads the time. */
    Set<String> inputs(Formula formula) {
        Set<String> inputs = reachable(Stream.of(formula));
        inputs.removeIf(name -> !changes(name));
        return inputs;
    }

    boolean isFixed(Formula formula) {
        return isFixed(formula, new HashSet<>());
    }

    /**
     * Whether the formula is constant in time. The walk stops at the first name that changes, which saves most of it in
     * a large model.
     */
    private boolean isFixed(Formula formula, Set<String> seen) {
        if (formula instanceof Name name) {
            return !changes(name.name())
                    && (!seen.add(name.name())
                            || isFixed(definition(name.name()).orElse(Literal.ZERO), seen));
        }
        for (Formula argument : formula.arguments()) {
            if (!isFixed(argument, seen)) {
                return false;
            }
        }
        return true;
    }

    private boolean changes(String name) {
        return state(name).isPresent() || name.equals(Name.TIME.name());
    }

    /** All names that the formulas read, through helpers and observables too. */
    Set<String> reachable(Stream<Formula> formulas) {
        Set<String> found = new HashSet<>();
        List<Formula> open = new ArrayList<>(formulas.toList());
        while (!open.isEmpty()) {
            open.remove(open.size() - 1)
                    .names()
                    .filter(found::add)
                    .forEach(name -> definition(name).ifPresent(open::add));
        }
        return found;
    }

    /** The formulas of the rates and events, and not those that are only reported. */
    Stream<Formula> dynamics() {
        return Stream.concat(
                transitions.values().stream().map(Transition::rate),
                events.stream().flatMap(event -> Stream.concat(event.timing(), event.assignments().values().stream())));
    }

    /** Changes every formula that is evaluated during the run. The change may add helpers, which are left as they are. */
    void rewrite(UnaryOperator<Formula> change) {
        for (Map<String, Formula> section : List.of(helpers, observables)) {
            new LinkedHashMap<>(section).forEach((name, formula) -> section.put(name, change.apply(formula)));
        }
        transitions.replaceAll((name, old) -> new Transition(old.from(), old.to(), change.apply(old.rate())));
        events.replaceAll(event -> event.map(change));
    }

    void dropUnusedHelpers() {
        helpers.keySet().retainAll(reachable(Stream.concat(dynamics(), observables.values().stream())));
    }
}
