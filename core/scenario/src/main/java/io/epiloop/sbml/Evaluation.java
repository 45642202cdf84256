package io.epiloop.sbml;

import io.epiloop.expression.Op;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The values of a draft's formulas in one state. */
final class Evaluation {
    private static final int LONGEST_CHAIN = 100;

    private final Draft draft;
    private final Map<String, Double> values;
    private final Set<String> inProgress = new HashSet<>();

    /** A compartment, a variable or the time has its starting value unless the state gives another. */
    Evaluation(Draft draft, Map<String, Double> state) {
        this.draft = draft;
        this.values = new HashMap<>(state);
        values.putIfAbsent(Formula.TIME.name(), 0.0);
    }

    static Evaluation atStart(Draft draft) {
        return new Evaluation(draft, Map.of());
    }

    double of(Formula formula) {
        if (formula instanceof Formula.Literal literal) {
            return literal.value();
        }
        if (!(formula instanceof Formula.Call call)) {
            return of(((Formula.Name) formula).name());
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
