package io.epiloop.sbml;

import io.epiloop.expression.Op;
import io.epiloop.sbml.Formula.Literal;
import io.epiloop.sbml.Formula.Name;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** SBML's rateOf(x). Each becomes a helper, whose formula follows once all transitions are known. */
final class RatesOfChange {
    private final ScenarioDraft draft;
    private final Map<Formula, Name> wanted = new LinkedHashMap<>();

    RatesOfChange(ScenarioDraft draft) {
        this.draft = draft;
    }

    Formula of(Formula quantity) {
        return wanted.computeIfAbsent(
                quantity,
                key -> new Name(
                        draft.unusedName("rate_of_" + key.names().findFirst().orElse("number"))));
    }

    /** Defines the helpers that have been asked for so far. */
    void define() {
        wanted.forEach((quantity, name) -> draft.helpers.put(name.name(), derivative(quantity)));
    }

    /** SBML allows rateOf on a quantity that no assignment rule sets, so this needs little more than the quotient rule. */
    private Formula derivative(Formula formula) {
        if (formula.equals(Name.TIME)) {
            return Literal.ONE;
        }
        if (formula instanceof Name name && draft.state(name.name()).isPresent()) {
            return netFlow(name.name());
        }
        if (formula.is(Op.DIVIDE)) {
            Formula size = formula.argument(1);
            return derivative(formula.argument(0))
                    .minus(formula.times(derivative(size)))
                    .over(size);
        }
        boolean readsAnotherRate = wanted.values().stream()
                .anyMatch(rate -> draft.reachable(Stream.of(formula)).contains(rate.name()));
        if (draft.isFixed(formula) && !readsAnotherRate) {
            return Literal.ZERO;
        }
        throw SbmlException.unsupported(
                "the function rateOf on '" + FormulaText.of(formula) + "', which a formula computes");
    }

    private Formula netFlow(String compartment) {
        Formula sum = Literal.ZERO;
        for (ScenarioDraft.Transition transition : draft.transitions.values()) {
            int gain = transition.gain(compartment);
            Formula flow = new Literal(Math.abs(gain)).times(transition.rate());
            sum = gain > 0 ? sum.plus(flow) : sum.minus(flow);
        }
        return sum;
    }
}
