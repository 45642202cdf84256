package io.epiloop.scenario;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Syntax;
import io.epiloop.expression.Syntax.Application;
import io.epiloop.scenario.CompartmentModel.Compartment;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads a model of {@code type: compartments}. */
final class CompartmentReader implements ModelReader {
    private final Field model;
    private final Names names;
    private final Method method;
    private final Map<String, Compartment> compartments = new LinkedHashMap<>();
    private final Map<String, Integer> tallies = new HashMap<>();
    private final List<Field> transitions;
    private int nextSlot;

    CompartmentReader(Field model, Names names, Simulation simulation) {
        this.model =
                model.allow("type", "compartments", "stages", "levers", "tables", "helpers", "transitions", "events");
        this.names = names;
        this.method = simulation.method();
        this.transitions = model.get("transitions").entries();
    }

    @Override
    public List<String> declare(int firstSlot) {
        nextSlot = firstSlot;
        List<Field> entries = model.get("compartments").entries();
        if (entries.isEmpty()) {
            model.get("compartments")
                    .problem("give at least one compartment with its starting count, as in {S: 990, I: 10}");
        }
        for (Field entry : entries) {
            int stages = Stages.count(model.get("stages").get(entry.name()), names);
            Compartment compartment = new Compartment(entry.name(), initial(entry), nextSlot, stages);
            names.define(entry, "compartment", compartment::total);
            compartments.put(entry.name(), compartment);
            nextSlot += stages;
            Limit.COMPARTMENTS.enforce(entry.node().line(), nextSlot - firstSlot);
        }
        names.defineFunction("count", this::tally);
        return List.copyOf(compartments.keySet());
    }

    @Override
    public Model finish() {
        List<Reaction> reactions = transitions.stream()
                .filter(Names::isUsable)
                .flatMap(field -> Reaction.read(field, compartments, names).stream())
                .toList();
        EventReader events = new EventReader(names, compartments);
        List<CompartmentModel.Event> read =
                model.get("events").items().stream().map(events::read).toList();
        return new CompartmentModel(
                List.copyOf(compartments.values()),
                Stages.writeOut(model.get("stages"), compartments, reactions, tallies),
                read,
                nextSlot);
    }

    private double initial(Field entry) {
        double count = names.number(entry, n -> n >= 0 && n <= Limits.COUNT, "from 0 to " + Numbers.text(Limits.COUNT));
        if (!method.isStochastic()) {
            return count;
        }
        // Room for the rounding error of an expression such as N * 0.0001.
        if (Math.abs(count - Math.rint(count)) > 1e-9 + 8 * Math.ulp(count)) {
            entry.problem("method " + method.key() + " counts whole people, but this is " + Numbers.text(count)
                    + "; use floor(), or method ode");
        }
        return Math.rint(count);
    }

    /** Only the transitions that something counts get a slot, and so cost anything to count. */
    private Expr tally(Application call, Field field) {
        if (call.arguments().size() != 1 || !(call.arguments().get(0) instanceof Syntax.Name transition)) {
            return Binder.broken(field, "count() takes the name of a transition");
        }
        List<String> known = transitions.stream().map(Field::name).toList();
        return known.contains(transition.name())
                ? new Expr.Slot(tallies.computeIfAbsent(transition.name(), name -> nextSlot++))
                : Binder.broken(field, Spelling.unknown("transition", transition.name(), known));
    }
}
