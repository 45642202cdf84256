package io.epiloop.engine.compartment;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.random.Binomial;
import io.epiloop.expression.Evaluator;
import io.epiloop.scenario.CompartmentModel.Assignment;
import io.epiloop.scenario.CompartmentModel.Compartment;
import io.epiloop.scenario.CompartmentModel.Event;
import io.epiloop.scenario.CompartmentModel.Move;
import io.epiloop.scenario.Limits;
import io.epiloop.scenario.Numbers;
import java.util.stream.Stream;

/** What one event does. All its expressions are evaluated first; then its parts apply in order. */
final class Effect {
    private final Event event;
    private final Evaluator amounts;

    Effect(Event event) {
        this.event = event;
        this.amounts = new Evaluator(Stream.concat(
                        event.assignments().stream().map(Assignment::value),
                        event.moves().stream().map(Move::amount))
                .toList());
    }

    String label() {
        return event.label();
    }

    void apply(Population population, double day) {
        amounts.run(population.slots());
        int next = 0;
        for (Assignment assignment : event.assignments()) {
            Compartment compartment = assignment.compartment();
            set(
                    population.slots(),
                    compartment,
                    people(population, amount(next++, Limits.COUNT, compartment, population, day)));
        }
        for (Move move : event.moves()) {
            move(population, move, amount(next++, move.isShare() ? 1 : Limits.COUNT, move.from(), population, day));
        }
    }

    private double amount(int index, double most, Compartment compartment, Population population, double day) {
        double amount = amounts.get(index);
        if (!(amount >= 0 && amount <= most)) {
            throw new SimulationException(
                    population.index,
                    day,
                    label() + " gives " + Numbers.text(amount) + " for " + compartment.name()
                            + ", which must be from 0 to " + Numbers.text(most));
        }
        return amount;
    }

    private static double people(Population population, double count) {
        return population.isStochastic ? Math.floor(count + 0.5) : count;
    }

    /** The later stages keep their people as far as the new count allows, and the first takes the rest. */
    private static void set(double[] slots, Compartment compartment, double count) {
        double left = count;
        for (int slot = compartment.slot() + compartment.stages() - 1; slot > compartment.slot(); slot--) {
            slots[slot] = Math.min(slots[slot], left);
            left -= slots[slot];
        }
        slots[compartment.slot()] = left;
    }

    /** A count is taken from the earliest stages, as far as there are people. */
    private static void move(Population population, Move move, double amount) {
        double[] slots = population.slots();
        double left = people(population, amount);
        for (int stage = 0; stage < move.from().stages(); stage++) {
            int from = move.from().slot() + stage;
            double moved;
            if (move.isShare()) {
                moved = population.isStochastic
                        ? Binomial.sample(population.moves, slots[from], amount)
                        : slots[from] * amount;
            } else {
                moved = Math.min(left, slots[from]);
                left -= moved;
            }
            slots[from] -= moved;
            slots[move.to().slot() + (move.to().stages() == move.from().stages() ? stage : 0)] += moved;
        }
    }
}
