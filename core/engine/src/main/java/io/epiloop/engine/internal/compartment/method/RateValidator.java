package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Program;
import io.epiloop.scenario.Numbers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Fails a run of method {@code ode} in which a rate makes no sense. A rate such as {@code K - X} may dip below zero by
 * the solver's own error, so it passes if a change of that size in one count would mend it.
 */
final class RateValidator {
    private static final double TOLERANCES_OF_ERROR = 10;

    private record Formula(Evaluator evaluator, Program.Input[] inputs) {}

    private final CompiledModel model;
    private final OdeTolerance tolerance;
    private final double[] rates;
    private final Map<Integer, Formula> formulas = new HashMap<>();

    RateValidator(CompiledModel model, OdeTolerance tolerance) {
        this.model = model;
        this.tolerance = tolerance;
        this.rates = new double[model.size()];
    }

    void check(CompartmentReplicate replicate, double day) {
        double[] slots = replicate.slots();
        slots[Expr.TIME] = day;
        model.rates.raw(slots, rates);
        for (int j = 0; j < rates.length; j++) {
            if (model.isFailure(j, rates[j], slots) && !isWithinError(j, slots)) {
                throw model.rates.failure(replicate, day, j, Numbers.text(rates[j]));
            }
        }
    }

    private boolean isWithinError(int transition, double[] slots) {
        Formula formula = formulas.computeIfAbsent(transition, j -> {
            List<Expr> rate = List.of(model.rates.formulas().get(j));
            return new Formula(new Evaluator(rate), new Program(rate).inputs());
        });
        int firstCount = model.stateSlots[0];
        for (Program.Input input : formula.inputs()) {
            int slot = input.slot();
            double value = slots[slot];
            boolean isCount = slot >= firstCount && slot < firstCount + model.stateSlots.length;
            double error = isCount && value != 0
                    ? TOLERANCES_OF_ERROR * tolerance.relative() * Math.abs(value)
                    : slot == Expr.TIME ? RateBreaks.margin(value) : 0;
            for (int sign = -1; error > 0 && sign <= 1; sign += 2) {
                slots[slot] = value + sign * error;
                formula.evaluator().run(slots);
                slots[slot] = value;
                if (model.makesSense(formula.evaluator().get(0))) {
                    return true;
                }
            }
        }
        return false;
    }
}
