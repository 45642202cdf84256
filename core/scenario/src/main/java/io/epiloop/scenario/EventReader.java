package io.epiloop.scenario;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel.Assignment;
import io.epiloop.scenario.CompartmentModel.Compartment;
import io.epiloop.scenario.CompartmentModel.Event;
import io.epiloop.scenario.CompartmentModel.Move;
import java.util.Map;
import java.util.Optional;

/** Reads the entries of {@code model.events}. */
record EventReader(Names names, Map<String, Compartment> compartments) {
    Event read(Field event) {
        event.allow("at", "when", "set", "move");
        event.hasOneOf("at", "when");
        event.hasOneOf("set", "move");
        double day = event.get("at").isPresent()
                ? Simulation.snap(names.number(event.get("at"), n -> n >= 0, "day 0 or later"))
                : Double.NaN;
        Expr condition = event.get("when").isPresent() ? names.state(event.get("when")) : null;
        return new Event(
                event.path(),
                day,
                condition,
                event.get("set").entries().stream()
                        .flatMap(entry -> assignment(entry).stream())
                        .toList(),
                event.get("move").items().stream()
                        .flatMap(item -> move(item).stream())
                        .toList());
    }

    private Optional<Assignment> assignment(Field entry) {
        Compartment compartment = compartments.get(entry.name());
        if (compartment == null) {
            entry.problem(
                    names.isDefined(entry.name())
                            ? "an event sets compartments only; a policy moves levers, and a table changes a rate over time"
                            : Spelling.unknown("compartment", entry.name(), compartments.keySet()));
            return Optional.empty();
        }
        return Optional.of(new Assignment(compartment, amount(entry, Limits.COUNT)));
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
