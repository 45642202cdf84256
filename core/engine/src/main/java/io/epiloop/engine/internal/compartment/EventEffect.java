package io.epiloop.engine.internal.compartment;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.random.Binomial;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.CompartmentModel.Assignment;
import io.epiloop.scenario.CompartmentModel.Compartment;
import io.epiloop.scenario.CompartmentModel.Event;
import io.epiloop.scenario.CompartmentModel.Move;
import io.epiloop.scenario.Limits;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.EventTiming;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** What one event does. All its expressions are evaluated first; then its parts apply in order. Moves under a
 * daily cap are left to {@link CappedMoves}. */
final class EventEffect {
    private final Event event;
    private final List<Move> moves;
    private final List<CappedMoves.Request> requests;
    private final boolean setsVariable;
    private final Evaluator amounts;
    private final Evaluator delayAndPriority;
    private final int firstCompartmentSlot;
    private final boolean countsMayBeNegative;

    EventEffect(Event event, List<CappedMoves.Request> requests, CompartmentModel model, boolean countsMayBeNegative) {
        this.event = event;
        this.firstCompartmentSlot = model.compartments().get(0).slot();
        this.countsMayBeNegative = countsMayBeNegative;
        this.moves = event.moves().stream().filter(move -> move.claim() == null).toList();
        this.requests = requests;
        this.setsVariable = event.assignments().stream()
                .anyMatch(assignment -> assignment.compartment().slot() < firstCompartmentSlot);
        this.delayAndPriority = new Evaluator(List.of(
                Objects.requireNonNullElse(event.timing().delay(), Expr.zero()),
                Objects.requireNonNullElse(event.timing().priority(), new Expr.Constant(Double.NEGATIVE_INFINITY))));
        this.amounts = new Evaluator(Stream.concat(
                        event.assignments().stream().map(Assignment::value),
                        moves.stream().map(Move::amount))
                .toList());
    }

    String label() {
        return event.label();
    }

    boolean hasSameTargets(EventEffect other) {
        return this == other || targets().equals(other.targets());
    }

    List<CappedMoves.Request> requests() {
        return requests;
    }

    /** If so, the rates must be refreshed after it has fired. */
    boolean setsVariable() {
        return setsVariable;
    }

    List<String> targets() {
        return Stream.concat(
                        event.assignments().stream()
                                .map(assignment -> assignment.compartment().name()),
                        event.moves().stream()
                                .map(move ->
                                        move.from().name() + " -> " + move.to().name()))
                .toList();
    }

    EventTiming timing() {
        return event.timing();
    }

    /** The day on which it fires if it is triggered on this one. */
    double dueDay(CompartmentReplicate replicate, double day) {
        delayAndPriority.run(replicate.slots());
        double delay = delayAndPriority.get(0);
        if (!(delay >= 0)) {
            throw new SimulationException(
                    replicate.index,
                    day,
                    label() + " has the delay " + Numbers.text(delay) + ", which must be 0 or more");
        }
        if (delay == 0) {
            return day;
        }
        // The condition t > 1 turns true just after day 1, so a day later it is just after day 2.
        double before = Math.nextDown(day);
        boolean isJustAfter = day > 0 && Simulation.snap(before) == before && Simulation.snap(day) != day;
        return Math.max(day, isJustAfter ? Math.nextUp(tidy(before + delay)) : tidy(day + delay));
    }

    /** 0.1 + 0.2 must not miss the row of day 0.3. */
    private static double tidy(double day) {
        double snapped = Simulation.snap(day);
        return Math.abs(day - snapped) <= 4 * Math.ulp(snapped) ? snapped : day;
    }

    double priority(CompartmentReplicate replicate, double day) {
        delayAndPriority.run(replicate.slots());
        if (Double.isNaN(delayAndPriority.get(1))) {
            throw new SimulationException(replicate.index, day, "the priority of " + label() + " is not a number");
        }
        return delayAndPriority.get(1);
    }

    /** Its expressions in the replicate's present state: those of the assignments, then those of the moves. */
    double[] amounts(CompartmentReplicate replicate) {
        amounts.run(replicate.slots());
        double[] values = new double[amounts.size()];
        Arrays.setAll(values, amounts::get);
        return values;
    }

    void fire(CompartmentReplicate replicate, double day) {
        if (amounts.size() > 0) {
            apply(replicate, day, amounts(replicate));
        }
    }

    void apply(CompartmentReplicate replicate, double day, double[] values) {
        int next = 0;
        for (Assignment assignment : event.assignments()) {
            Compartment target = assignment.compartment();
            double value = values[next++];
            boolean isVariable = target.slot() < firstCompartmentSlot;
            if (!isVariable && !countsMayBeNegative) {
                set(
                        replicate.slots(),
                        target,
                        people(replicate, checked(value, Limits.COUNT, target, replicate, day), event));
            } else if (Double.isFinite(value)) {
                replicate.slots()[target.slot()] = value;
            } else {
                throw new SimulationException(
                        replicate.index,
                        day,
                        label() + " gives " + Numbers.text(value) + " for " + target.name() + ", which must be finite");
            }
        }
        for (Move move : moves) {
            move(
                    replicate,
                    move,
                    checked(values[next++], move.isShare() ? 1 : Limits.COUNT, move.from(), replicate, day));
        }
    }

    private double checked(
            double amount, double most, Compartment compartment, CompartmentReplicate replicate, double day) {
        check(amount, most, label(), compartment, replicate, day);
        return amount;
    }

    static void check(
            double amount,
            double most,
            String label,
            Compartment compartment,
            CompartmentReplicate replicate,
            double day) {
        if (!(amount >= 0 && amount <= most)) {
            throw new SimulationException(
                    replicate.index,
                    day,
                    label + " gives " + Numbers.text(amount) + " for " + compartment.name()
                            + ", which must be from 0 to " + Numbers.text(most));
        }
    }

    /** An event that recurs rounds by chance, because the nearest whole number would repeat one error at every firing. */
    static double people(CompartmentReplicate replicate, double count, Event event) {
        double whole = Math.floor(count);
        if (!replicate.isStochastic || count == whole) {
            return count;
        }
        if (event.timing().recurrence() == null) {
            return Math.floor(count + 0.5);
        }
        return replicate.moves.uniform() < count - whole ? whole + 1 : whole;
    }

    /** Sets a compartment's total. People are added to its first stage, and removed from its earliest stages. */
    private static void set(double[] slots, Compartment compartment, double count) {
        double left = count;
        for (int slot = compartment.slot() + compartment.stages() - 1; slot > compartment.slot(); slot--) {
            slots[slot] = Math.min(slots[slot], left);
            left -= slots[slot];
        }
        slots[compartment.slot()] = left;
    }

    private void move(CompartmentReplicate replicate, Move move, double amount) {
        double[] slots = replicate.slots();
        if (!move.isShare()) {
            moveCount(slots, move, people(replicate, amount, event));
            return;
        }
        for (int stage = 0; stage < move.from().stages(); stage++) {
            double present = slots[move.from().slot() + stage];
            transfer(
                    slots,
                    move,
                    stage,
                    replicate.isStochastic ? Binomial.sample(replicate.moves, present, amount) : present * amount);
        }
    }

    /** Takes people from the earliest stages, as far as there are any, and returns how many moved. */
    static double moveCount(double[] slots, Move move, double count) {
        double left = count;
        double total = 0;
        for (int stage = 0; stage < move.from().stages(); stage++) {
            double moved = Math.min(left, Math.max(0, slots[move.from().slot() + stage]));
            left -= moved;
            total += moved;
            transfer(slots, move, stage, moved);
        }
        return total;
    }

    private static void transfer(double[] slots, Move move, int stage, double people) {
        slots[move.from().slot() + stage] -= people;
        slots[move.to().slot() + (move.to().stages() == move.from().stages() ? stage : 0)] += people;
    }
}
