package io.epiloop.scenario;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.scenario.internal.DailyCaps;
import io.epiloop.scenario.internal.EventTiming;
import io.epiloop.scenario.internal.RandomProcess;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * People in compartments, with stages already written out as slots and transitions of their own.
 *
 * @param variables real numbers that only events change; their slots come before those of the compartments
 * @param allowsNegative whether {@code ode} and {@code euler} let rates and counts go below zero
 */
public record CompartmentModel(
        List<Compartment> compartments,
        List<Transition> transitions,
        List<Event> events,
        int slotCount,
        List<Compartment> variables,
        boolean allowsNegative,
        List<String> notes,
        List<RandomProcess> processes,
        DailyCaps dailyCaps)
        implements Model {
    public CompartmentModel(
            List<Compartment> compartments,
            List<Transition> transitions,
            List<Event> events,
            int slotCount,
            List<Compartment> variables,
            boolean allowsNegative,
            List<String> notes) {
        this(compartments, transitions, events, slotCount, variables, allowsNegative, notes, List.of(), DailyCaps.NONE);
    }

    public CompartmentModel(
            List<Compartment> compartments, List<Transition> transitions, List<Event> events, int slotCount) {
        this(compartments, transitions, events, slotCount, List.of(), false, List.of());
    }

    /**
     * A compartment whose stages lie in consecutive slots. People start and arrive in the first stage. The starting
     * count is a constant, or an expression over drawn parameters.
     */
    public record Compartment(String name, Expr initial, int slot, int stages) {
        public Expr total() {
            Expr total = new Expr.Slot(slot);
            for (int stage = 1; stage < stages; stage++) {
                total = Expr.call(Op.ADD, total, new Expr.Slot(slot + stage));
            }
            return total;
        }
    }

    /** So many people in one slot, on one side of a transition. */
    public record Term(int slot, int count) {}

    /** The rate is in events per day. If {@code count()} counts the transition, its counter is one of the targets. */
    public record Transition(String name, List<Term> sources, List<Term> targets, Expr rate) {}

    /** Fires on its day, or whenever its condition turns true; it has either assignments or moves. */
    public record Event(
            String label,
            double day,
            @Nullable Expr condition,
            List<Assignment> assignments,
            List<Move> moves,
            EventTiming timing) {
        public Event(
                String label, double day, @Nullable Expr condition, List<Assignment> assignments, List<Move> moves) {
            this(label, day, condition, assignments, moves, EventTiming.IMMEDIATE);
        }
    }

    /** An event gives a compartment or a variable this value. */
    public record Assignment(Compartment compartment, Expr value) {}

    /** The amount is a share of those in {@code from}, or else a number of people. With a claim, a daily cap limits it. */
    public record Move(
            Compartment from, Compartment to, Expr amount, boolean isShare, DailyCaps.@Nullable Claim claim) {
        public Move(Compartment from, Compartment to, Expr amount, boolean isShare) {
            this(from, to, amount, isShare, null);
        }
    }

    /** Every expression in the rates, events and daily caps. */
    public Stream<Expr> expressions() {
        return Stream.concat(
                Stream.concat(
                        transitions.stream().map(Transition::rate),
                        dailyCaps.caps().stream().map(DailyCaps.Cap::people)),
                events.stream()
                        .flatMap(event -> Stream.of(
                                        Stream.ofNullable(event.condition()),
                                        Stream.ofNullable(event.timing().delay()),
                                        Stream.ofNullable(event.timing().priority()),
                                        event.assignments().stream().map(Assignment::value),
                                        event.moves().stream().map(Move::amount),
                                        event.moves().stream()
                                                .flatMap(move -> Stream.ofNullable(move.claim()))
                                                .map(DailyCaps.Claim::priority))
                                .flatMap(part -> part)));
    }
}
