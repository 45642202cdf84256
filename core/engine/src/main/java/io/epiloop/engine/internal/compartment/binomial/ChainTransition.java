package io.epiloop.engine.internal.compartment.binomial;

import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.scenario.CompartmentModel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A transition as the chain sees it. One that takes one person from one compartment, on balance, is an <em>exit</em> of
 * that compartment. Any other fires a Poisson number of times, as far as the people that it takes are left.
 *
 * @param number its place among the model's transitions
 * @param source the slot that an exit empties, or {@link #NO_SOURCE}
 * @param intensity an exit's hazard for each person, or else the rate; 0 while the sources lack the people to fire
 */
record ChainTransition(int number, long key, int source, Expr intensity) {
    static final int NO_SOURCE = -1;

    static List<ChainTransition> of(CompiledModel model) {
        List<ChainTransition> all = new ArrayList<>();
        Map<String, Integer> seen = new HashMap<>();
        for (int j = 0; j < model.size(); j++) {
            String name = model.definition.transitions().get(j).name();
            long key = KeyedUniform.ofTransition(name, seen.merge(name, 1, Integer::sum));
            int source = soleSource(model, j);
            Expr rate = model.rates.formulas().get(j);
            Expr intensity = source == NO_SOURCE ? rate : perPerson(rate, new Expr.Slot(source));
            for (CompartmentModel.Term needed : model.rates.sources(j)) {
                if (needed.slot() != source || needed.count() > 1) {
                    Expr suffice =
                            Expr.call(Op.GREATER, new Expr.Slot(needed.slot()), new Expr.Constant(needed.count() - 1));
                    intensity = Expr.call(Op.IF, suffice, intensity, Expr.zero());
                }
            }
            all.add(new ChainTransition(j, key, source, intensity));
        }
        return all;
    }

    /** Whether a change takes people. A tally that counts down takes none. */
    static boolean takesPeople(CompiledModel model, int transition, int change) {
        List<CompartmentModel.Compartment> compartments = model.definition.compartments();
        CompartmentModel.Compartment last = compartments.get(compartments.size() - 1);
        return model.deltas[transition][change] < 0 && model.changed[transition][change] < last.slot() + last.stages();
    }

    private static int soleSource(CompiledModel model, int transition) {
        int source = NO_SOURCE;
        double taken = 0;
        for (int i = 0; i < model.changed[transition].length; i++) {
            if (takesPeople(model, transition, i)) {
                source = model.changed[transition][i];
                taken -= model.deltas[transition][i];
            }
        }
        return taken == 1 ? source : NO_SOURCE;
    }

    /** Striking the count out of the product saves a division, and often leaves a constant that all strata share. */
    private static Expr perPerson(Expr rate, Expr.Slot count) {
        return without(rate, count, 8).orElseGet(() -> Expr.call(Op.DIVIDE, rate, count));
    }

    private static Optional<Expr> without(Expr product, Expr.Slot factor, int levels) {
        if (factor.equals(product)) {
            return Optional.of(Expr.one());
        }
        if (levels == 0
                || !(product instanceof Expr.Call call)
                || (call.op() != Op.MULTIPLY && call.op() != Op.DIVIDE)) {
            return Optional.empty();
        }
        Expr left = call.arguments().get(0);
        Expr right = call.arguments().get(1);
        if (call.op() == Op.DIVIDE) {
            return without(left, factor, levels - 1).map(rest -> Expr.call(Op.DIVIDE, rest, right));
        }
        return without(right, factor, levels - 1)
                .map(rest -> times(left, rest))
                .or(() -> without(left, factor, levels - 1).map(rest -> times(right, rest)));
    }

    private static Expr times(Expr factor, Expr rest) {
        return Expr.one().equals(rest) ? factor : Expr.call(Op.MULTIPLY, factor, rest);
    }

    boolean isExit() {
        return source != NO_SOURCE;
    }
}
