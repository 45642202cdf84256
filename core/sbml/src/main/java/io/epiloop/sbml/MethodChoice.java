package io.epiloop.sbml;

import io.epiloop.scenario.Numbers;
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
                        .findFirst());
    }

    /** An amount that an event computes as the model runs, and that method exact may have to round. */
    Optional<String> roundedAmount() {
        return assignedAmounts()
                .filter(entry -> !draft.isFixed(entry.getValue()))
                .map(Map.Entry::getKey)
                .findFirst();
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

    /** Whether an amount is a whole number of 0 or more, with the same tolerance as the scenario's own check. */
    private static boolean isCount(double amount) {
        return amount >= 0 && Math.abs(amount - Math.rint(amount)) <= (amount < 0.5 ? 0 : 1e-9 + 8 * Math.ulp(amount));
    }
}
