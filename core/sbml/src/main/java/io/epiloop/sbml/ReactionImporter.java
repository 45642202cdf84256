package io.epiloop.sbml;

import io.epiloop.expression.Op;
import io.epiloop.sbml.Formula.Call;
import io.epiloop.sbml.Formula.Literal;
import io.epiloop.sbml.Formula.Name;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Turns reactions into transitions. A species whose change is not a fixed whole number gets a transition of its own. */
record ReactionImporter(
        XmlElement model,
        SbmlSymbols symbols,
        QuantityImporter quantities,
        ScenarioDraft draft,
        Consumer<String> notes) {
    private static final int LARGEST_COUNT = 999_999_999;

    /** A species that changes by this multiple of the reaction's rate. */
    private record FractionalTerm(String species, Formula multiple, boolean isReactant) {}

    void add(XmlElement reaction) {
        String id = reaction.get("id");
        String name = quantities.name(id);
        Optional<Formula> law = law(reaction, name);
        List<FractionalTerm> fractional = new ArrayList<>();
        Map<String, Integer> from = side(reaction, "Reactants", fractional);
        Map<String, Integer> to = side(reaction, "Products", fractional);
        boolean changesWholeCounts = !from.isEmpty() || !to.isEmpty();
        boolean isReported = symbols.isRead(id) || !changesWholeCounts || !fractional.isEmpty();
        if (isReported && (symbols.isRead(id) || law.isPresent())) {
            draft.observables.put(name, law.orElse(Literal.ZERO));
        }
        if (law.isEmpty()) {
            notes.accept(reaction + " has no law, so it never runs");
            return;
        }
        if (changesWholeCounts) {
            addTransitions(reaction, name, new ScenarioDraft.Transition(from, to, law.get()));
        }
        for (FractionalTerm term : fractional) {
            Map<String, Integer> one = Map.of(term.species(), 1);
            draft.transitions.put(
                    draft.unusedName(name + "_" + term.species()),
                    new ScenarioDraft.Transition(
                            term.isReactant() ? one : Map.of(),
                            term.isReactant() ? Map.of() : one,
                            term.multiple().times(new Name(name))));
            draft.reasonsForOde.add(reaction + " changes '" + term.species() + "' by " + FormulaText.of(term.multiple())
                    + ", which is not a fixed whole number");
        }
    }

    /** Local parameters become parameters named after their reaction. */
    private Optional<Formula> law(XmlElement reaction, String name) {
        Map<String, Formula> locals = new HashMap<>();
        for (String list : List.of("Parameters", "LocalParameters")) {
            for (XmlElement local :
                    reaction.child("kineticLaw").map(law -> law.list(list)).orElse(List.of())) {
                if (local.get("value").isEmpty() && reaction.identifiers().noneMatch(local.get("id")::equals)) {
                    continue;
                }
                String own = draft.unusedName(name + "_" + local.get("id"));
                locals.put(local.get("id"), new Name(own));
                draft.parameters.put(own, MathMl.number(local.get("value"), local));
            }
        }
        return reaction.math("kineticLaw").map(math -> quantities.read(math, locals));
    }

    /** Returns the whole stoichiometries of one side of a reaction, and adds its other terms to {@code fractional}. */
    private Map<String, Integer> side(XmlElement reaction, String list, List<FractionalTerm> fractional) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (XmlElement term : reaction.list(list)) {
            String id = term.get("species");
            if (!symbols.reacts(id)) {
                continue;
            }
            String species = quantities.name(id);
            Formula multiple = stoichiometry(term).times(conversionFactor(symbols.get(id)));
            double count = multiple instanceof Literal literal ? literal.value() : Double.NaN;
            if (count != Math.rint(count) || count < 0 || count + counts.getOrDefault(species, 0) > LARGEST_COUNT) {
                fractional.add(new FractionalTerm(species, multiple, list.equals("Reactants")));
            } else if (count > 0) {
                counts.merge(species, (int) count, Integer::sum);
            }
        }
        return counts;
    }

    private Formula stoichiometry(XmlElement term) {
        return term.math("stoichiometryMath")
                .map(quantities::read)
                .orElseGet(() -> symbols.has(term.get("id"))
                                && symbols.get(term.get("id")).equals(term)
                        ? quantities.value(term.get("id"))
                        : QuantityImporter.writtenStoichiometry(term));
    }

    private Formula conversionFactor(XmlElement species) {
        String id = (species.get("conversionFactor").isEmpty() ? model : species).get("conversionFactor");
        return id.isEmpty() ? Literal.ONE : quantities.value(id);
    }

    private void addTransitions(XmlElement reaction, String name, ScenarioDraft.Transition net) {
        List<Formula> forwardAndReverse = reaction.flag("reversible", true) ? forwardAndReverse(net.rate()) : List.of();
        if (forwardAndReverse.isEmpty()) {
            draft.transitions.put(name, net);
            return;
        }
        draft.transitions.put(name, new ScenarioDraft.Transition(net.from(), net.to(), forwardAndReverse.get(0)));
        draft.transitions.put(
                draft.unusedName(name + "_reverse"),
                new ScenarioDraft.Transition(net.to(), net.from(), forwardAndReverse.get(1)));
        notes.accept(reaction + " is reversible, and the two terms of its law become two transitions");
    }

    /** The two terms of a law that is a difference, perhaps times or over something else; none for any other law. */
    private static List<Formula> forwardAndReverse(Formula law) {
        if (law.is(Op.SUBTRACT)) {
            return law.arguments();
        }
        int candidates = law.is(Op.MULTIPLY) ? law.arguments().size() : law.is(Op.DIVIDE) ? 1 : 0;
        for (int i = 0; i < candidates; i++) {
            List<Formula> forwardAndReverse = new ArrayList<>();
            for (Formula direction : forwardAndReverse(law.argument(i))) {
                List<Formula> parts = new ArrayList<>(law.arguments());
                parts.remove(i);
                parts.add(0, direction);
                forwardAndReverse.add(Formula.call(((Call) law).op(), parts));
            }
            if (!forwardAndReverse.isEmpty()) {
                return forwardAndReverse;
            }
        }
        return List.of();
    }
}
