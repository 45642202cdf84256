package io.epiloop.sbml;

import io.epiloop.sbml.Formula.Literal;
import io.epiloop.sbml.Formula.Name;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Rewrites starting values as expressions over parameters. In SBML they may read anything, as it is at the start. A
 * parameter must be finite, so one that is infinite or NaN becomes an observable.
 */
final class StartingValues {
    /** A starting value with more parts than this gets a parameter where another one reads it. */
    private static final int LONGEST_COPY = 7;

    private final ScenarioDraft draft;
    private final DraftEvaluator start;
    private final Map<String, Formula> known = new HashMap<>();

    private StartingValues(ScenarioDraft draft) {
        this.draft = draft;
        this.start = DraftEvaluator.atStart(draft);
    }

    static void resolve(ScenarioDraft draft) {
        StartingValues values = new StartingValues(draft);
        List<Map<String, Formula>> sections = List.of(draft.parameters, draft.compartments, draft.variables);
        List<Map<String, Formula>> resolved =
                sections.stream().map(LinkedHashMap::new).map(values::resolved).toList();
        for (int i = 0; i < sections.size(); i++) {
            sections.get(i).putAll(resolved.get(i));
        }
        for (String name : List.copyOf(draft.parameters.keySet())) {
            if (!Double.isFinite(values.start.of(name))) {
                draft.observables.put(name, Objects.requireNonNull(draft.parameters.remove(name)));
            }
        }
    }

    private Map<String, Formula> resolved(Map<String, Formula> section) {
        section.replaceAll((name, formula) -> formula.substitute(this::atStart));
        return section;
    }

    private Formula atStart(Name reference) {
        String name = reference.name();
        if (reference.equals(Name.TIME)) {
            return Literal.ZERO;
        }
        if (!Double.isFinite(start.of(name))) {
            return new Literal(start.of(name));
        }
        if (draft.parameters.containsKey(name)) {
            return reference;
        }
        Formula value = known.get(name);
        if (value == null) {
            value = draft.definition(name)
                    .or(() -> draft.state(name))
                    .orElseThrow()
                    .substitute(this::atStart);
            if (value.size() > LONGEST_COPY) {
                String parameter = draft.unusedName(name + "_start");
                draft.parameters.put(parameter, value);
                value = new Name(parameter);
            }
            known.put(name, value);
        }
        return value;
    }
}
