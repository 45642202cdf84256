package io.epiloop.reproduce;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One scenario simulated three times: with the paper's own Euler steps, as a differential equation, and as a stochastic
 * ensemble.
 */
record MethodComparison(SimulatedScenario euler, SimulatedScenario ode, SimulatedScenario leap)
        implements AutoCloseable {
    static final String ODE = "simulation: {method: ode, replicates: 1}";
    static final List<String> HEADINGS =
            List.of("case", "quantity", "published", "euler", "ode", "leap, mean ± 95%", "verdict");

    /**
     * Returns a row under {@link #HEADINGS}. The verdict compares the Euler result, because that is what the paper
     * computed.
     */
    List<String> row(
            Findings findings,
            String variant,
            String outcome,
            PrintedNumber printed,
            double tolerance,
            @Nullable String reason) {
        double computed = euler.mean(variant, outcome);
        int more = printed.value() < 1 && printed.text().length() < 5 ? 2 : 0;
        return List.of(
                variant,
                outcome,
                printed.text(),
                printed.show(computed, more),
                printed.show(ode.mean(variant, outcome), more),
                printed.show(leap.outcome(variant, outcome), outcome.endsWith("_day") ? 1 : more),
                findings.verdict(printed.isMetBy(computed, tolerance), reason));
    }

    @Override
    public void close() {
        euler.close();
        ode.close();
        leap.close();
    }
}
