package io.epiloop.sbml;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Names parts of the formulas that are longer or deeper than one expression may be. */
final class LongFormulas {
    /** A part takes three tokens and two levels of nesting at most, and an expression may have 1,500 and 64. */
    private static final int MOST_PARTS = 400;

    private static final int MOST_LEVELS = 30;

    private LongFormulas() {}

    static void split(Draft draft) {
        draft.rewrite(formula -> split(formula, part -> draft.helper("part", part)));
        for (Map<String, Formula> section : List.of(draft.parameters, draft.compartments, draft.variables)) {
            new LinkedHashMap<>(section)
                    .forEach((name, formula) -> section.put(name, split(formula, part -> {
                        String parameter = draft.fresh(name + "_part");
                        draft.parameters.put(parameter, part);
                        return new Formula.Name(parameter);
                    })));
        }
    }

    private static Formula split(Formula formula, UnaryOperator<Formula> named) {
        if (fits(formula) || !(formula.mapArguments(part -> split(part, named)) instanceof Formula.Call call)) {
            return formula;
        }
        if (fits(call)) {
            return call;
        }
        // Only a chain has enough arguments to fill a part, and naming its beginning keeps the order of its arithmetic.
        List<Formula> parts = new ArrayList<>();
        int size = 1;
        for (Formula argument : call.arguments()) {
            Formula part = argument.size() > MOST_PARTS / 4 || argument.depth() >= MOST_LEVELS
                    ? named.apply(argument)
                    : argument;
            if (size + part.size() > MOST_PARTS) {
                parts = new ArrayList<>(List.of(named.apply(Formula.call(call.op(), parts))));
                size = 2;
            }
            parts.add(part);
            size += part.size();
        }
        return Formula.call(call.op(), parts);
    }

    private static boolean fits(Formula formula) {
        return formula.size() <= MOST_PARTS && formula.depth() <= MOST_LEVELS;
    }
}
