package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A model as differential equations. Its <em>counts</em> are the state slots in order: compartments, stages and tallies. */
final class OdeEquations {
    final CompiledModel model;
    final OdeTolerance tolerance;
    final int firstSlot;
    final int dimension;
    private final DeterministicFlows flows;
    private final RateValidator validator;

    OdeEquations(CompiledModel model) {
        this.model = model;
        this.tolerance = OdeTolerance.of(model.definition, model.simulation.tolerance());
        this.firstSlot = model.stateSlots[0];
        this.dimension = model.stateSlots.length;
        this.flows = new DeterministicFlows(model);
        this.validator = new RateValidator(model, tolerance);
    }

    /** Whether a span is too short for the integrator. */
    static boolean isInstant(double from, double to) {
        return to - from < 1e-12 * Math.max(1, from);
    }

    double[] counts(CompartmentReplicate replicate) {
        return Arrays.copyOfRange(replicate.slots(), firstSlot, firstSlot + dimension);
    }

    /** Puts counts into the replicate's slots. The solver may overshoot zero by its tolerance. */
    double[] show(double[] counts, CompartmentReplicate replicate) {
        double[] slots = replicate.slots();
        for (int i = 0; i < dimension; i++) {
            slots[firstSlot + i] = clamp(counts[i]);
        }
        return slots;
    }

    double clamp(double count) {
        return count <= 0 && !model.countsMayBeNegative ? 0 : count;
    }

    /** What flows in an instant is neglected, unless a condition could then flip back and forth. */
    double[] afterInstant(CompartmentReplicate replicate, double[] counts, double from, double to) {
        if (!model.events.comparesTimeWithCounts()) {
            return counts;
        }
        double[] moved = new double[dimension];
        slopes(replicate, counts, from, moved);
        Arrays.setAll(moved, i -> counts[i] + (to - from) * moved[i]);
        show(moved, replicate);
        return counts(replicate);
    }

    /** Each count's change per day. The replicate's slots serve as scratch space. */
    void slopes(CompartmentReplicate replicate, double[] counts, double day, double[] into) {
        show(counts, replicate);
        flows.netAtInstant(replicate, day, into);
    }

    /** For each count, the sum of the flows into it and out of it at the latest {@link #slopes}. */
    double[] turnover() {
        return flows.turnover();
    }

    /** Whether {@link #slopes} has met a rate that could fail the run since this was last asked. */
    boolean takeNonsense() {
        return flows.takeNonsense();
    }

    /** The rates and conditions, and whether the source of each flat rate is empty, because the rate then stops abruptly. */
    List<Expr> formulasThatMayBreak() {
        List<Expr> formulas = new ArrayList<>(model.rates.formulas());
        formulas.addAll(model.events.conditions());
        if (!model.countsMayBeNegative) {
            model.rates.sourcesOfFlatRates().forEach(count -> formulas.add(Expr.call(Op.GREATER, count, Expr.zero())));
        }
        return formulas;
    }

    /** Fails if a rate is negative or not finite in the replicate's present state. */
    void checkRates(CompartmentReplicate replicate, double day) {
        validator.check(replicate, day);
    }
}
