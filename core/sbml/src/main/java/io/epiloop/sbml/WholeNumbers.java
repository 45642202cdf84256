package io.epiloop.sbml;

import io.epiloop.sbml.Formula.Call;
import io.epiloop.sbml.Formula.Name;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Proves that a formula gives a whole number whenever all amounts are whole. */
final class WholeNumbers {
    private record Scaled(String name, double factor) {}

    private final ScenarioDraft draft;
    private final DraftEvaluator start;
    private final Set<String> wholeStates = new HashSet<>();
    private final Map<Scaled, Boolean> known = new HashMap<>();

    /** A variable counts as whole if it starts so and every event keeps it so. */
    WholeNumbers(ScenarioDraft draft, DraftEvaluator start) {
        this.draft = draft;
        this.start = start;
        wholeStates.addAll(draft.compartments.keySet());
        draft.variables.keySet().stream()
                .filter(name -> isWhole(start.of(name)))
                .forEach(wholeStates::add);
        List<String> disproved;
        do {
            known.clear();
            disproved = draft.variables.keySet().stream()
                    .filter(name -> wholeStates.contains(name)
                            && !draft.assignedTo(name).allMatch(this::isWhole))
                    .toList();
            disproved.forEach(wholeStates::remove);
        } while (!disproved.isEmpty());
    }

    /** With the same tolerance as the scenario's own check. */
    static boolean isWhole(double value) {
        return Math.abs(value - Math.rint(value)) <= (Math.abs(value) < 0.5 ? 0 : 1e-9 + 8 * Math.ulp(value));
    }

    boolean isWhole(Formula formula) {
        return isWhole(formula, 1);
    }

    /** Whether the formula times the factor is whole. The factor lets a compartment's size cancel in (X / size + 5) * size. */
    private boolean isWhole(Formula formula, double factor) {
        if (draft.isFixed(formula)) {
            return isWhole(start.of(formula) * factor);
        }
        if (!(formula instanceof Call call)) {
            return isWhole(new Scaled(((Name) formula).name(), factor));
        }
        return switch (call.op()) {
            case ADD, SUBTRACT, NEGATE, ABS, MIN, MAX ->
                call.arguments().stream().allMatch(argument -> isWhole(argument, factor));
            case IF -> isWhole(call.argument(1), factor) && isWhole(call.argument(2), factor);
            case MULTIPLY -> isWholeProduct(call.arguments(), factor);
            case DIVIDE ->
                draft.isFixed(call.argument(1)) && isWhole(call.argument(0), factor / start.of(call.argument(1)));
            case FLOOR -> isWhole(factor);
            default -> call.op().givesTruth() && isWhole(factor);
        };
    }

    private boolean isWhole(Scaled scaled) {
        Boolean whole = known.get(scaled);
        if (whole == null) {
            whole = draft.definition(scaled.name())
                    .map(formula -> isWhole(formula, scaled.factor()))
                    .orElseGet(() -> wholeStates.contains(scaled.name()) && isWhole(scaled.factor()));
            known.put(scaled, whole);
        }
        return whole;
    }

    /** The fixed terms join the factor, which goes to the first term that changes. */
    private boolean isWholeProduct(List<Formula> terms, double factor) {
        double fixed =
                terms.stream().filter(draft::isFixed).mapToDouble(start::of).reduce(factor, (a, b) -> a * b);
        List<Formula> changing =
                terms.stream().filter(term -> !draft.isFixed(term)).toList();
        return isWhole(changing.get(0), fixed) && changing.stream().skip(1).allMatch(this::isWhole);
    }
}
