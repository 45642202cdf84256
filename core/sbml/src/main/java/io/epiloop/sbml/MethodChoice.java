package io.epiloop.sbml;

import io.epiloop.scenario.Numbers;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Decides whether a model can be run as whole people who move one at a time, or only as differential equations. */
final class MethodChoice {
    private final ScenarioDraft draft;
    private final DraftEvaluator start;
    private final double days;

    MethodChoice(ScenarioDraft draft, double days) {
        this.draft = draft;
        this.start = DraftEvaluator.atStart(draft);
        this.days = days;
    }

    /** The first reason why only method ode can run the model. */
    Optional<String> reasonForOde() {
        return draft.reasonsForOde.stream()
                .findFirst()
                .or(this::nonCountStart)
                .or(this::nonCountAssignment)
                .or(() -> draft.transitions.entrySet().stream()
                        .flatMap(entry -> lawThatGoesNegative(entry.getKey(), entry.getValue()).stream())
                        .findFirst())
                .or(this::computedNonCount)
                .or(this::lawThatAnEventTurnsNegative);
    }

    private Optional<String> nonCountStart() {
        return draft.compartments.keySet().stream()
                .filter(name -> !isCount(start.of(name)))
                .findFirst()
                .map(name -> (start.of(name) < 0 ? "an amount is negative" : "not all amounts are whole numbers")
                        + " ('" + name + "' starts at " + Numbers.text(start.of(name)) + ")");
    }

    private Optional<String> nonCountAssignment() {
        return assignedAmounts()
                .filter(entry -> draft.isFixed(entry.getValue()) && !isCount(start.of(entry.getValue())))
                .findFirst()
                .map(entry -> "an event sets '" + entry.getKey() + "' to " + Numbers.text(start.of(entry.getValue())));
    }

    private Optional<String> computedNonCount() {
        WholeNumbers whole = new WholeNumbers(draft, start);
        EventSigns signs = new EventSigns(draft, start);
        return assignedAmounts()
                .filter(entry -> !whole.isWhole(entry.getValue()) || signs.mayBeNegative(entry.getValue()))
                .findFirst()
                .map(entry -> "an event may set '" + entry.getKey() + "' to an amount that is "
                        + (whole.isWhole(entry.getValue()) ? "negative" : "not whole"));
    }

    private Optional<String> lawThatAnEventTurnsNegative() {
        EventSigns signs = new EventSigns(draft, start);
        List<DraftEvaluator> afterEvents =
                draft.events.stream().map(this::after).toList();
        return draft.transitions.entrySet().stream()
                .filter(entry -> signs.mayTurnNegative(entry.getValue().rate())
                        || afterEvents.stream()
                                .anyMatch(state -> state.of(entry.getValue().rate()) < 0))
                .findFirst()
                .map(entry -> "an event may make the law of '" + entry.getKey() + "' negative");
    }

    /** The state if the event fired at the start. */
    private DraftEvaluator after(ScenarioDraft.Event event) {
        return new DraftEvaluator(
                draft, 0, name -> start.of(event.assignments().getOrDefault(name, new Formula.Name(name))));
    }

    private Stream<Map.Entry<String, Formula>> assignedAmounts() {
        return draft.events.stream()
                .flatMap(event -> event.assignments().entrySet().stream())
                .filter(entry -> draft.compartments.containsKey(entry.getKey()));
    }

    private Optional<String> lawThatGoesNegative(String name, ScenarioDraft.Transition transition) {
        if (start.of(transition.rate()) < 0) {
            return Optional.of("the law of '" + name + "' is negative at the start");
        }
        return Stream.concat(
                        transition.from().keySet().stream()
                                .filter(source ->
                                        ratesWithout(source, transition).anyMatch(rate -> rate > 0)),
                        transition.to().keySet().stream()
                                .filter(target ->
                                        ratesWithout(target, transition).anyMatch(rate -> rate < 0)))
                .findFirst()
                .map(species -> "the law of '" + name + "' does not vanish when '" + species + "' is used up");
    }

    /**
     * Evaluates a rate at three times with one compartment empty. Anything else that starts at 0 is set to 1, so that
     * it cannot make the rate vanish.
     */
    private DoubleStream ratesWithout(String empty, ScenarioDraft.Transition transition) {
        return DoubleStream.of(0, days / 3, days)
                .map(day -> new DraftEvaluator(
                                draft, day, name -> name.equals(empty) ? 0 : start.of(name) == 0 ? 1 : start.of(name))
                        .of(transition.rate()));
    }

    private static boolean isCount(double amount) {
        return amount >= 0 && WholeNumbers.isWhole(amount);
    }
}
