package io.epiloop.engine.internal.compartment.method;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;

/**
 * The error that one step of method {@code ode} may make.
 *
 * @param relative the scenario's {@code tolerance}
 * @param unit the size of an ordinary small count: one person, or less in a model of shares
 */
record OdeTolerance(double relative, double unit) {
    static OdeTolerance of(CompartmentModel model, double relative) {
        return new OdeTolerance(
                relative,
                model.compartments().stream()
                        .mapToDouble(each -> each.initial() instanceof Expr.Constant known ? known.value() : 0)
                        .filter(count -> count > 0)
                        .reduce(1, Math::min));
    }

    /** What is allowed on top of the relative error, for a count that starts at this size. */
    double absolute(double count) {
        return relative * Math.max(unit, 1e-3 * Math.abs(count));
    }
}
