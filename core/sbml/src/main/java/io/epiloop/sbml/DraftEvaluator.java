package io.epiloop.sbml;

import io.epiloop.expression.Op;
import io.epiloop.sbml.Formula.Call;
import io.epiloop.sbml.Formula.Literal;
import io.epiloop.sbml.Formula.Name;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The values of a draft's formulas in one state. */
final class DraftEvaluator {
    private static final int LONGEST_CHAIN = 100;

    private final ScenarioDraft draft;
    private final Map<String, Double> values = new HashMap<>();
    private final Set<String> inProgress = new HashSet<>();
    private final @Nullable ToDoubleFunction<String> state;

    /**
     * The function {@code state} gives the compartments and variables. If it is null, they have their starting values.
     */
    DraftEvaluator(ScenarioDraft draft, double day, @Nullable ToDoubleFunction<String> state) {
        this.draft = draft;
        this.state = state;
        values.put(Name.TIME.name(), day);
    }

    static DraftEvaluator atStart(ScenarioDraft draft) {
        return new DraftEvaluator(draft, 0, null);
    }

    double of(Formula formula) {
        if (formula instanceof Literal literal) {
            return literal.value();
        }
        if (!(formula instanceof Call call)) {
            return of(((Name) formula).name());
        }
        double result = of(call.argument(0));
        if (call.is(Op.IF)) {
            return call.op().apply(result, of(call.argument(1)), of(call.argument(2)));
        }
        for (int i = 1; i < call.arguments().size(); i++) {
            result = call.op().apply(result, of(call.argument(i)), 0);
        }
        return call.arguments().size() == 1 ? call.op().apply(result, 0, 0) : result;
    }

    double of(String name) {
        if (state != null && draft.state(name).isPresent()) {
            return state.applyAsDouble(name);
        }
        Double known = values.get(name);
        if (known != null) {
            return known;
        }
        if (!inProgress.add(name)) {
            throw new SbmlException("the value of '" + name + "' depends on itself");
        }
        if (inProgress.size() > LONGEST_CHAIN) {
            throw SbmlException.unsupported(
                    "a chain of over " + LONGEST_CHAIN + " values that each use the next, as at '" + name + "'");
        }
        double value = of(draft.definition(name)
                .or(() -> draft.state(name))
                .orElseGet(() -> Objects.requireNonNull(draft.parameters.get(name), name)));
        inProgress.remove(name);
        values.put(name, value);
        return value;
    }
}
