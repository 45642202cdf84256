package io.epiloop.scenario;

import io.epiloop.expression.Expr;
import java.util.List;

/**
 * A policy as a scenario gives it. The worker evaluates the signals and sets the levers; only the type and the
 * settings reach the controller.
 *
 * @param settings a JSON object
 */
public record PolicySpec(
        String type, double everyDays, List<Expr> signals, List<Variant.Lever> levers, String settings) {}
