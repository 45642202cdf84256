package io.epiloop.scenario.internal.reader.compartment;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.ValueType.EXPRESSION;
import static io.epiloop.scenario.internal.document.ValueType.FLAG;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.listOf;
import static io.epiloop.scenario.internal.document.ValueType.named;
import static io.epiloop.scenario.internal.document.ValueType.oneOf;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.scenario.CompartmentModel.Assignment;
import io.epiloop.scenario.CompartmentModel.Compartment;
import io.epiloop.scenario.CompartmentModel.Event;
import io.epiloop.scenario.CompartmentModel.Move;
import io.epiloop.scenario.Limits;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.DailyCaps;
import io.epiloop.scenario.internal.EventTiming;
import io.epiloop.scenario.internal.Recurrence;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.SimulationReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the entries of {@code model.events}. */
record EventReader(
        Namespace names,
        Map<String, Compartment> compartments,
        Map<String, Compartment> variables,
        DailyCapReader caps,
        double lastDay,
        boolean countsMayBeNegative) {
    private static final Map<String, Boolean> IS_AT_TRIGGER = Map.of("at_trigger", true, "at_firing", false);

    private static final Section MOVE_KEYS = new Section();
    private static final Key FROM = MOVE_KEYS.add("from", TEXT, REQUIRED, "The compartment that people leave.");
    private static final Key TO = MOVE_KEYS.add("to", TEXT, REQUIRED, "The compartment that they enter.");
    private static final Key SHARE = MOVE_KEYS.add(
            "share",
            EXPRESSION,
            OPTIONAL,
            "The share of the compartment's people who move, from 0 to 1. Give this or count.");
    private static final Key COUNT = MOVE_KEYS.add(
            "count",
            EXPRESSION,
            OPTIONAL,
            "How many people move, or all of them if there are fewer. Give this or share.");
    private static final Key CAP = MOVE_KEYS.add(
            "cap",
            TEXT,
            OPTIONAL,
            "The entry of daily_caps that limits the move. Without a share or a count, everyone is eligible.");
    private static final Key RANK = MOVE_KEYS.add(
            "priority",
            EXPRESSION,
            byDefault(0),
            "Of the moves under one cap, the highest priority is served first. Equal priorities share in proportion to their eligible people.");

    static final Section KEYS = new Section();
    private static final Key AT = KEYS.add(
            "at", NUMBER, OPTIONAL, "The day or date of the event, or of its first firing. Give this or when.");
    private static final Key EVERY = KEYS.add(
            "every",
            NUMBER,
            OPTIONAL,
            "Repeats the event at this interval in days, starting from the day in at, or from day 0.");
    private static final Key UNTIL =
            KEYS.add("until", NUMBER, OPTIONAL, "The last day or date on which a recurring event may fire.");
    private static final Key WHEN = KEYS.add(
            "when",
            EXPRESSION,
            OPTIONAL,
            "A condition that triggers the event each time it turns true. Give this or at.");
    private static final Key SET = KEYS.add(
            "set", named(EXPRESSION), OPTIONAL, "New values of compartments and variables. Give this or move.");
    private static final Key MOVE =
            KEYS.add("move", listOf(MOVE_KEYS), OPTIONAL, "People to move, in order. Give this or set.");
    private static final Key DELAY = KEYS.add(
            "delay", EXPRESSION, OPTIONAL, "Days from the trigger until the event fires, evaluated at the trigger.");
    private static final Key EVALUATE = KEYS.add(
            "evaluate",
            oneOf(IS_AT_TRIGGER.keySet()),
            byDefault("at_firing"),
            "Whether a delayed event computes its amounts when it is triggered or when it fires.");
    private static final Key PRIORITY = KEYS.add(
            "priority",
            EXPRESSION,
            OPTIONAL,
            "Of the events that are due together, the highest fires first, and those with none last.");
    private static final Key PERSISTENT = KEYS.add(
            "persistent",
            FLAG,
            byDefault(true),
            "Whether a delayed event still fires if its condition has become false again.");
    private static final Key FIRES_AT_START = KEYS.add(
            "fires_at_start", FLAG, byDefault(true), "Whether a condition that holds on day 0 triggers the event.");

    Event read(Field event) {
        event.allow(KEYS);
        boolean recurs = event.get(EVERY).isPresent();
        if (!recurs) {
            event.hasOneOf(AT, WHEN);
        }
        event.hasOneOf(SET, MOVE);
        double day = event.get(AT).isPresent()
                ? Simulation.snap(names.number(event.get(AT), n -> n >= 0, "day 0 or later"))
                : recurs ? 0 : Double.NaN;
        Expr condition = event.get(WHEN).isPresent() ? names.state(event.get(WHEN)) : null;
        EventTiming timing = recurs ? recurring(event, day) : timing(event);
        if (condition == null && !recurs && !timing.equals(EventTiming.IMMEDIATE)) {
            // Delays and priorities apply only to events with a condition, so the day becomes the condition t >= day.
            condition = Expr.call(Op.GREATER_OR_EQUAL, Expr.time(), new Expr.Constant(day));
        }
        boolean isTimed = condition == null || recurs;
        return new Event(
                event.path(),
                day,
                condition,
                event.get(SET).entries().stream()
                        .flatMap(entry -> assignment(entry).stream())
                        .toList(),
                event.get(MOVE).items().stream()
                        .flatMap(item -> move(item, isTimed).stream())
                        .toList(),
                timing);
    }

    private EventTiming recurring(Field event, double firstDay) {
        Map<Key, String> remedies = new LinkedHashMap<>();
        remedies.put(WHEN, "put the condition into its amounts with if()");
        remedies.put(DELAY, "add the delay to 'at'");
        remedies.put(PRIORITY, "such events fire in the order written, and a move under a cap takes its own priority");
        List.of(EVALUATE, PERSISTENT, FIRES_AT_START).forEach(key -> remedies.put(key, "remove it"));
        remedies.forEach((key, remedy) -> {
            if (event.get(key).isPresent()) {
                event.get(key).problem("is not for an event with 'every'; " + remedy);
            }
        });
        double until = event.get(UNTIL).isPresent()
                ? Simulation.snap(names.number(
                        event.get(UNTIL),
                        n -> !(Simulation.snap(n) < firstDay),
                        "day " + Numbers.text(firstDay) + " or later, when the event first fires"))
                : Double.POSITIVE_INFINITY;
        double every = SimulationReader.period(event.get(EVERY), names, Math.min(until, lastDay) - firstDay, "firings");
        return new EventTiming(null, null, false, true, true, new Recurrence(every, until));
    }

    private EventTiming timing(Field event) {
        if (event.get(UNTIL).isPresent()) {
            event.get(UNTIL).problem("has no effect without 'every'");
        }
        Field persistent = event.get(PERSISTENT);
        Field firesAtStart = event.get(FIRES_AT_START);
        for (Field key : List.of(persistent, firesAtStart)) {
            if (key.isPresent() && event.get(AT).isPresent()) {
                key.problem("has no effect on an event with 'at'; it is for one with 'when'");
            }
        }

        return new EventTiming(
                event.get(DELAY).isPresent() ? amount(event.get(DELAY), Limits.COUNT) : null,
                event.get(PRIORITY).isPresent() ? names.state(event.get(PRIORITY)) : null,
                event.get(EVALUATE).choice("moment", IS_AT_TRIGGER).orElse(false),
                persistent.flag(),
                firesAtStart.flag(),
                null);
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

    private Optional<Move> move(Field move, boolean isTimed) {
        move.allow(MOVE_KEYS);
        Optional<Compartment> from = move.get(FROM).choice("compartment", compartments);
        Optional<Compartment> to = move.get(TO).choice("compartment", compartments);
        if (from.isPresent() && from.equals(to)) {
            move.problem("has no effect, because 'from' and 'to' are the same");
        }
        DailyCaps.Claim claim = claim(move, isTimed).orElse(null);
        boolean isShare = !move.get(COUNT).isPresent();
        boolean takesAll =
                move.get(CAP).isPresent() && isShare && !move.get(SHARE).isPresent();
        if (!takesAll && !move.hasOneOf(SHARE, COUNT)) {
            return Optional.empty();
        }
        Expr amount =
                takesAll ? Expr.one() : isShare ? amount(move.get(SHARE), 1) : amount(move.get(COUNT), Limits.COUNT);
        return from.flatMap(source -> to.map(target -> new Move(source, target, amount, isShare, claim)));
    }

    private Optional<DailyCaps.Claim> claim(Field move, boolean isTimed) {
        Field cap = move.get(CAP);
        if (!cap.isPresent()) {
            if (move.get(RANK).isPresent()) {
                move.get(RANK).problem("has no effect on a move without 'cap'");
            }
            return Optional.empty();
        }
        if (!isTimed) {
            cap.problem("is for an event with just 'at' or 'every'; write 'every: 1', and put any condition into the"
                    + " cap or the share with if()");
        }
        Expr priority = names.state(move.get(RANK));
        return caps.position(cap).map(position -> new DailyCaps.Claim(position, priority));
    }

    private Expr amount(Field field, double most) {
        return amount(field, names, most);
    }

    /** An expression over the state. If it is a constant, it must lie between 0 and the bound. */
    static Expr amount(Field field, Namespace names, double most) {
        Expr amount = names.state(field);
        if (amount instanceof Expr.Constant constant && !(constant.value() >= 0 && constant.value() <= most)) {
            field.problem("must be from 0 to " + Numbers.text(most) + ", but is " + Numbers.text(constant.value()));
        }
        return amount;
    }
}
