package io.epiloop.sbml;

import io.epiloop.sbml.Formula.Call;
import io.epiloop.sbml.Formula.Name;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds what can turn negative through the values that events give to variables, as long as no amount is negative. */
final class EventSigns {
    private static final int MOST_COMBINATIONS = 1000;

    private final ScenarioDraft draft;
    private final DraftEvaluator start;
    private final DraftEvaluator populated;
    private final SignAnalysis signs;
    private final Map<String, Boolean> known = new HashMap<>();

    EventSigns(ScenarioDraft draft, DraftEvaluator start) {
        this.draft = draft;
        this.start = start;
        this.populated = new DraftEvaluator(draft, 0, name -> start.of(name) == 0 ? 1 : start.of(name));
        this.signs = SignAnalysis.underEvents(draft, start);
    }

    boolean mayBeNegative(Formula value) {
        return signs.mayBeNegative(value) && !isNeverNegativeOnListedValues(value);
    }

    boolean mayTurnNegative(Formula law) {
        return readsAVariable(law) && !keepsItsSign(law);
    }

    /**
     * A part that reads no variable is taken to keep its sign. That lets k * X * (X - 1) pass, which is never negative
     * for whole X, although signs alone cannot show it.
     */
    private boolean keepsItsSign(Formula part) {
        if (!mayBeNegative(part)) {
            return true;
        }
        if (!readsAVariable(part)) {
            return populated.of(part) >= 0;
        }
        if (!(part instanceof Call call)) {
            String name = ((Name) part).name();
            Boolean keeps = known.get(name);
            if (keeps == null) {
                keeps = draft.definition(name).map(this::keepsItsSign).orElse(false);
                known.put(name, keeps);
            }
            return keeps;
        }
        return switch (call.op()) {
            case ADD, MULTIPLY, DIVIDE, MIN, MAX -> call.arguments().stream().allMatch(this::keepsItsSign);
            case IF -> keepsItsSign(call.argument(1)) && keepsItsSign(call.argument(2));
            default -> false;
        };
    }

    private boolean readsAVariable(Formula formula) {
        return !Collections.disjoint(draft.inputs(formula), draft.variables.keySet());
    }

    /** If events give the formula's inputs only fixed values, as they do u in 1 - u, every combination can be tried. */
    private boolean isNeverNegativeOnListedValues(Formula formula) {
        Set<String> inputs = draft.inputs(formula);
        if (!draft.variables.keySet().containsAll(inputs)
                || !inputs.stream().flatMap(draft::assignedTo).allMatch(draft::isFixed)) {
            return false;
        }
        List<Map<String, Double>> combinations = List.of(Map.of());
        for (String name : inputs) {
            List<Double> values = new ArrayList<>(List.of(start.of(name)));
            draft.assignedTo(name).map(start::of).distinct().forEach(values::add);
            if ((long) combinations.size() * values.size() > MOST_COMBINATIONS) {
                return false;
            }
            combinations = combinations.stream()
                    .flatMap(earlier -> values.stream().map(value -> with(earlier, name, value)))
                    .toList();
        }
        return combinations.stream()
                .allMatch(state ->
                        new DraftEvaluator(draft, 0, name -> state.getOrDefault(name, Double.NaN)).of(formula) >= 0);
    }

    private static Map<String, Double> with(Map<String, Double> state, String name, double value) {
        Map<String, Double> more = new HashMap<>(state);
        more.put(name, value);
        return more;
    }
}
