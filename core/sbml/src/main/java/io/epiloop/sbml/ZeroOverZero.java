package io.epiloop.sbml;

import io.epiloop.expression.Op;
import io.epiloop.sbml.Formula.Call;
import io.epiloop.sbml.Formula.Literal;
import io.epiloop.sbml.Formula.Name;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * In SBML 0 / 0 is NaN, and in a scenario it is 0. This class makes the NaN explicit where an SBML model can still run
 * with it: in a comparison, which is then false, and in a value that is 0 / 0 at the start and that no rate or event
 * reads. Anywhere else the NaN would leave the model without a solution, so the 0 stays.
 */
final class ZeroOverZero {
    private final ScenarioDraft draft;
    private final DraftEvaluator start;
    private final Map<String, Formula> namesWithNan = new HashMap<>();

    private ZeroOverZero(ScenarioDraft draft) {
        this.draft = draft;
        this.start = DraftEvaluator.atStart(draft);
    }

    static void writeOut(ScenarioDraft draft) {
        ZeroOverZero rewriter = new ZeroOverZero(draft);
        Set<String> dynamic = draft.reachable(draft.dynamics());
        for (Map<String, Formula> section : List.of(draft.parameters, draft.observables)) {
            new LinkedHashMap<>(section).forEach((name, formula) -> {
                if (!dynamic.contains(name)) {
                    section.put(name, rewriter.atStart(formula));
                }
            });
        }
        for (Map<String, Formula> section : List.of(draft.parameters, draft.compartments, draft.variables)) {
            section.replaceAll((name, formula) -> rewriter.inStartingComparisons(formula));
        }
        draft.rewrite(rewriter::inComparisons);
    }

    private Formula atStart(Formula formula) {
        if (isGuard(formula)) {
            return formula;
        }
        Formula inner = formula.mapArguments(this::atStart);
        return formula.is(Op.DIVIDE) && start.of(formula.argument(0)) == 0 && start.of(formula.argument(1)) == 0
                ? guarded(inner)
                : inner;
    }

    private Formula inStartingComparisons(Formula formula) {
        return isComparison(formula) ? atStart(formula) : formula.mapArguments(this::inStartingComparisons);
    }

    private Formula inComparisons(Formula formula) {
        if (isGuard(formula)) {
            return formula;
        }
        return isComparison(formula) ? withNan(formula) : formula.mapArguments(this::inComparisons);
    }

    private Formula withNan(Formula formula) {
        if (formula instanceof Name name) {
            Formula known = namesWithNan.get(name.name());
            if (known == null) {
                Formula definition = draft.definition(name.name()).orElse(Literal.ZERO);
                Formula withNan = withNan(definition);
                known = withNan.equals(definition) ? name : draft.helper(name.name() + "_or_nan", withNan);
                namesWithNan.put(name.name(), known);
            }
            return known;
        }
        if (isGuard(formula)) {
            return formula;
        }
        Formula inner = formula.mapArguments(this::withNan);
        return formula.is(Op.DIVIDE) && formula.arguments().stream().allMatch(this::mayBeZero) ? guarded(inner) : inner;
    }

    private boolean mayBeZero(Formula formula) {
        return new SignAnalysis(draft, start, name -> SignAnalysis.ANY).mayBeZero(formula);
    }

    /** Multiplying by infinity gives what dividing by 0 should: NaN for 0, and else an infinity of the same sign. */
    private static Formula guarded(Formula division) {
        Formula divisor = division.argument(1);
        return Formula.call(
                Op.IF,
                Formula.call(Op.EQUAL, divisor, Literal.ZERO),
                Formula.call(Op.MULTIPLY, division.argument(0), new Literal(Double.POSITIVE_INFINITY)),
                division);
    }

    private static boolean isGuard(Formula formula) {
        return formula.is(Op.IF) && formula.argument(2).is(Op.DIVIDE) && formula.equals(guarded(formula.argument(2)));
    }

    private static boolean isComparison(Formula formula) {
        return formula instanceof Call call && call.op().givesTruth();
    }
}
