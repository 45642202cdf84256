package io.epiloop.scenario.internal.reader.compartment;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.scenario.CompartmentModel.Assignment;
import io.epiloop.scenario.CompartmentModel.Compartment;
import io.epiloop.scenario.CompartmentModel.Event;
import io.epiloop.scenario.CompartmentModel.Move;
import io.epiloop.scenario.Limits;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.EventTiming;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the entries of {@code model.events}. */
record EventReader(
        Namespace names,
        Map<String, Compartment> compartments,
        Map<String, Compartment> variables,
        boolean countsMayBeNegative) {

    Event read(Field event) {
        event.allow("at", "when", "set", "move", "delay", "evaluate", "priority", "persistent", "fires_at_start");
        event.hasOneOf("at", "when");
        event.hasOneOf("set", "move");
        double day = event.get("at").isPresent()
                ? Simulation.snap(names.number(event.get("at"), n -> n >= 0, "day 0 or later"))
                : Double.NaN;
        Expr condition = event.get("when").isPresent() ? names.state(event.get("when")) : null;
        EventTiming timing = timing(event);
        if (condition == null && !timing.equals(EventTiming.IMMEDIATE)) {
            // Only an event with a condition waits in line with the others.
            condition = Expr.call(Op.GREATER_OR_EQUAL, Expr.time(), new Expr.Constant(day));
        }
        return new Event(
                event.path(),
                day,
                condition,
                event.get("set").entries().stream()
                        .flatMap(entry -> assignment(entry).stream())
                        .toList(),
                event.get("move").items().stream()
                        .flatMap(item -> move(item).stream())
                        .toList(),
                timing);
    }

    private EventTiming timing(Field event) {
        Field persistent = event.get("persistent");
        Field firesAtStart = event.get("fires_at_start");
        for (Field key : List.of(persistent, firesAtStart)) {
            if (key.isPresent() && event.get("at").isPresent()) {
                key.problem("has no effect on an event with 'at'; it is for one with 'when'");
            }
        }
        Field evaluate = event.get("evaluate");
        return new EventTiming(
                event.get("delay").isPresent() ? amount(event.get("delay"), Limits.COUNT) : null,
                event.get("priority").isPresent() ? names.state(event.get("priority")) : null,
                evaluate.isPresent()
                        && evaluate.choice("moment", Map.of("at_trigger", true, "at_firing", false))
                                .orElse(false),
                !persistent.isPresent() || persistent.flag(),
                !firesAtStart.isPresent() || firesAtStart.flag());
    }

    private Optional<Assignment> assignment(Field entry) {
        Compartment variable = variables.get(entry.name());
        if (variable != null) {
            return Optional.of(new Assignment(variable, names.state(entry)));
        }
        Compartment compartment = compartments.get(entry.name());
        if (compartment == null) {
            entry.problem(
                    names.isDefined(entry.name())
                            ? "an event sets compartments and model.variables only; a policy moves levers, and a table changes a rate over time"
                            : SpellingHints.unknown("compartment", entry.name(), compartments.keySet()));
            return Optional.empty();
        }
        return Optional.of(
                new Assignment(compartment, countsMayBeNegative ? names.state(entry) : amount(entry, Limits.COUNT)));
    }

    private Optional<Move> move(Field move) {
        move.allow("from", "to", "share", "count");
        Optional<Compartment> from = move.get("from").choice("compartment", compartments);
        Optional<Compartment> to = move.get("to").choice("compartment", compartments);
        if (from.isPresent() && from.equals(to)) {
            move.problem("has no effect, because 'from' and 'to' are the same");
        }
        if (!move.hasOneOf("share", "count")) {
            return Optional.empty();
        }
        boolean isShare = move.get("share").isPresent();
        Expr amount = isShare ? amount(move.get("share"), 1) : amount(move.get("count"), Limits.COUNT);
        return from.flatMap(source -> to.map(target -> new Move(source, target, amount, isShare)));
    }

    private Expr amount(Field field, double most) {
        Expr amount = names.state(field);
        if (amount instanceof Expr.Constant constant && !(constant.value() >= 0 && constant.value() <= most)) {
            field.problem("must be from 0 to " + Numbers.text(most) + ", but is " + Numbers.text(constant.value()));
        }
        return amount;
    }
}
