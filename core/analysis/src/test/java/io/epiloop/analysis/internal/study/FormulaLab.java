package io.epiloop.analysis.internal.study;

import io.epiloop.analysis.Study;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Scenario;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Answers a study's trials from a formula of the searched parameters, without simulating. */
final class FormulaLab implements Study.Lab {
    private final Map<Integer, Map<String, Double>> parametersByTask = new HashMap<>();
    private final ToDoubleFunction<Map<String, Double>> formula;
    private final double spread;

    private FormulaLab(ToDoubleFunction<Map<String, Double>> formula, double spread) {
        this.formula = formula;
        this.spread = spread;
    }

    /**
     * Conducts a search over the parameters a and b, for an outcome x.
     *
     * @param spread replicates lie this far above and below the formula in turn; with 0, the model is deterministic
     */
    static Conclusion search(String question, double spread, ToDoubleFunction<Map<String, Double>> formula) {
        return Study.conduct(
                Scenario.read("""
                version: 1
                parameters: {a: 1, b: 1}
                model: {compartments: {X: 0}, transitions: {arrival: -> X @ a + b}}
                outcomes: {x: final(X)}
                simulation: {days: 1, seed: 1, method: %s}
                %s
                """.formatted(spread == 0 ? "ode" : "exact", question)), new FormulaLab(formula, spread));
    }

    @Override
    public void run(Study.Round round) {
        round.tasks()
                .forEach(task ->
                        parametersByTask.put(task.id(), task.variant().get().swept()));
    }

    @Override
    public double[] values(int id, int outcome, int count) {
        double mean = formula.applyAsDouble(parametersByTask.get(id));
        return Vectors.of(count, replicate -> replicate % 2 == 0 ? mean + spread : mean - spread);
    }

    @Override
    public void found(Conclusion conclusion) {}

    @Override
    public void settled(Conclusion conclusion) {}
}
