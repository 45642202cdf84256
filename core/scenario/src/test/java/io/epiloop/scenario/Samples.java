package io.epiloop.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.epiloop.expression.Expr;
import java.util.List;
import java.util.function.Supplier;

/** Small scenarios to start a test from. */
public final class Samples {
    public static final String SIR = """
            version: 1
            parameters: {N: 1000, beta: 0.3, gamma: 1/10}
            model:
              compartments: {S: N - 10, I: 10, R: 0}
              levers: {lockdown: 0}
              transitions:
                infection: S -> I @ beta * S * I / N
                recovery: I -> R @ gamma * I
            simulation: {days: 10, seed: 1}
            """;

    private Samples() {}

    public static Scenario sir(String patch) {
        return Scenario.read(SIR).patched(patch);
    }

    public static double initial(Variant variant, int compartment) {
        return ((Expr.Constant) ((CompartmentModel) variant.model())
                        .compartments()
                        .get(compartment)
                        .initial())
                .value();
    }

    public static List<Problem> problems(Supplier<Scenario> reading) {
        InvalidScenarioException refusal = catchThrowableOfType(InvalidScenarioException.class, reading::get);
        assertThat(refusal).as("a refusal").isNotNull();
        return refusal.problems();
    }
}
