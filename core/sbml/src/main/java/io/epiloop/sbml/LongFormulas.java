package io.epiloop.sbml;

import io.epiloop.sbml.Formula.Call;
import io.epiloop.sbml.Formula.Name;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Splits a formula that is too long or too deep for one expression into helpers or parameters. */
final class LongFormulas {
    /** A part takes three tokens and two levels of nesting at most, and an expression may have 1,500 and 64. */
    private static final int MOST_PARTS = 400;

    private static final int MOST_LEVELS = 30;

    private LongFormulas() {}

    static void split(ScenarioDraft draft) {
        draft.rewrite(formula -> split(formula, part -> draft.helper("part", part)));
        for (Map<String, Formula> section : List.of(draft.parameters, draft.compartments, draft.variables)) {
            new LinkedHashMap<>(section)
                    .forEach((name, formula) -> section.put(name, split(formula, part -> {
                        String parameter = draft.unusedName(name + "_part");
                        draft.parameters.put(parameter, part);
                        return new Name(parameter);
                    })));
        }
    }

    private static Formula split(Formula formula, UnaryOperator<Formula> named) {
        if (fits(formula) || !(formula.mapArguments(part -> split(part, named)) instanceof Call call)) {
            return formula;
        }
        if (fits(call)) {
            return call;
        }
        // A long sum or product is cut into groups, and those into groups again. That stays shallow, where helpers
        // that each use the one before would not.
        List<List<Formula>> groups = new ArrayList<>();
        int room = 0;
        for (Formula argument : call.arguments()) {
            Formula part = argument.size() > MOST_PARTS / 4 || argument.depth() >= MOST_LEVELS
                    ? named.apply(argument)
                    : argument;
            if (part.size() > room) {
                groups.add(new ArrayList<>());
                room = MOST_PARTS - 1;
            }
            groups.get(groups.size() - 1).add(part);
            room -= part.size();
        }
        if (groups.size() == 1) {
            return Formula.call(call.op(), groups.get(0));
        }
        List<Formula> names = groups.stream()
                .map(group -> named.apply(group.size() == 1 ? group.get(0) : Formula.call(call.op(), group)))
                .toList();
        return split(Formula.call(call.op(), names), named);
    }

    private static boolean fits(Formula formula) {
        return formula.size() <= MOST_PARTS && formula.depth() <= MOST_LEVELS;
    }
}
