package io.epiloop.sbml;

import io.epiloop.expression.Op;
import io.epiloop.sbml.Formula.Literal;
import io.epiloop.sbml.Formula.Name;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;

/** Finds the events of one moment whose order matters, although the model does not fix it. */
final class EventOrder {
    private final List<ScenarioDraft.Event> events;
    private final ScenarioDraft draft;

    /** For each name, the events whose trigger, delay or priority reads it. */
    private final Map<String, List<ScenarioDraft.Event>> watchers = new HashMap<>();

    EventOrder(List<ScenarioDraft.Event> events, ScenarioDraft draft) {
        this.events = events;
        this.draft = draft;
        for (ScenarioDraft.Event event : events) {
            draft.reachable(event.timing())
                    .forEach(name -> watchers.computeIfAbsent(name, key -> new ArrayList<>())
                            .add(event));
        }
    }

    /**
     * Refuses equal priorities, for which SBML draws a random order. Notes missing priorities, for which SBML leaves
     * the order open.
     */
    void check(Consumer<String> notes) {
        DraftEvaluator start = DraftEvaluator.atStart(draft);
        boolean noted = false;
        for (int i = 0; i < events.size(); i++) {
            for (ScenarioDraft.Event other : events.subList(i + 1, events.size())) {
                ScenarioDraft.Event one = events.get(i);
                Formula first = one.priority();
                Formula second = other.priority();
                boolean ranked = first != null && second != null;
                boolean tied = first != null && second != null && start.of(first) == start.of(second);
                boolean settled = first != null && second != null && !tied && draft.isFixed(first.minus(second));
                if (settled
                        || (noted && !tied)
                        || !mayCoincide(one, other, start)
                        || !(affects(one, other) || affects(other, one))) {
                    continue;
                }
                String pair = "the events '" + one.label() + "' and '" + other.label() + "'";
                if (tied) {
                    throw SbmlException.unsupported(
                            pair
                                    + ", which have the same priority and so fire in random order; give them different priorities");
                }
                notes.accept("events of one moment, such as " + pair + " may be, fire in the order written"
                        + (ranked ? " if their priorities are equal" : ""));
                noted = true;
            }
        }
    }

    private boolean mayCoincide(ScenarioDraft.Event one, ScenarioDraft.Event other, DraftEvaluator start) {
        OptionalDouble first = day(one, start);
        OptionalDouble second = day(other, start);
        return first.isEmpty() || second.isEmpty() || Math.abs(first.getAsDouble() - second.getAsDouble()) < 1e-9;
    }

    /** The day on which an event fires, if its trigger only compares the time with a fixed day. */
    private OptionalDouble day(ScenarioDraft.Event event, DraftEvaluator start) {
        Formula trigger = event.trigger();
        Formula delay = event.delay() == null ? Literal.ZERO : event.delay();
        return (trigger.is(Op.GREATER) || trigger.is(Op.GREATER_OR_EQUAL))
                        && trigger.argument(0).equals(Name.TIME)
                        && draft.isFixed(trigger.argument(1).plus(delay))
                ? OptionalDouble.of(Math.max(0, start.of(trigger.argument(1))) + start.of(delay))
                : OptionalDouble.empty();
    }

    /** Whether it matters to the other event, or to a third, that this one has fired already. */
    private boolean affects(ScenarioDraft.Event one, ScenarioDraft.Event other) {
        Set<String> targets = one.assignments().keySet();
        return !Collections.disjoint(targets, other.assignments().keySet())
                || targets.stream()
                        .flatMap(target -> watchers.getOrDefault(target, List.of()).stream())
                        .anyMatch(watcher -> !watcher.equals(one))
                || (!other.evaluatesAtTrigger()
                        && !Collections.disjoint(targets, draft.reachable(other.assignments().values().stream())));
    }
}
