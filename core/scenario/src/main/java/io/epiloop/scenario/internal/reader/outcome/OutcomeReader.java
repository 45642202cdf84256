package io.epiloop.scenario.internal.reader.outcome;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.ValueType.EXPRESSION;
import static io.epiloop.scenario.internal.document.ValueType.named;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.Syntax.Application;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.OutcomeFunction;
import io.epiloop.scenario.Outcomes;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.reader.ExpressionBinder;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the {@code outcomes} section. An outcome may use parameters and the outcomes before it. */
public final class OutcomeReader implements ExpressionBinder.Scope {
    public static final Key OUTCOMES = new Key(
            "outcomes",
            named(EXPRESSION),
            OPTIONAL,
            "Numbers that sum up each simulated epidemic, such as peak(I). They may use the functions "
                    + String.join(", ", Namespace.OUTCOME_FUNCTIONS) + ".");

    private final Namespace names;
    private final Map<Expr, Variant.Lever> levers = new HashMap<>();
    private final double[] days;
    private final Map<String, Expr> formulas = new LinkedHashMap<>();
    private final List<Outcomes.Measure> measures = new ArrayList<>();
    private final Map<Outcomes.Measure, Integer> places = new HashMap<>();
    private final Set<String> conditions = new HashSet<>();
    private final Set<String> written = new HashSet<>();
    private final List<Expr> weekly = new ArrayList<>();
    private int drawn;

    /** The days are empty if the simulation section has a problem. */
    public OutcomeReader(Namespace names, List<Variant.Lever> levers, double[] days) {
        this.names = names;
        levers.forEach(lever -> this.levers.put(new Expr.Slot(lever.slot()), lever));
        this.days = days;
    }

    public void read(Field section, Set<String> swept, List<Draw> draws) {
        draws.forEach(draw -> formulas.put(draw.name(), measure(OutcomeFunction.AT, new Expr.Slot(draw.slot()), 0)));
        drawn = draws.size();
        section.entries().forEach(outcome -> written.add(outcome.name()));
        for (Field outcome : section.entries()) {
            String name = outcome.name();
            if (name.equals("variant")
                    || name.equals("replicate")
                    || swept.contains(name)
                    || formulas.containsKey(name)) {
                outcome.problem("outcomes.csv already has a column '" + name + "'; choose another name");
            } else if (Namespace.isUsable(outcome)) {
                formulas.put(name, names.binder().bind(outcome, this));
                if (isCondition(Objects.requireNonNull(formulas.get(name)))) {
                    conditions.add(name);
                }
            }
        }
    }

    /**
     * Adds a hub's weekly value: the sum of seven rows from this one, or with {@code isNew} the rise over that week.
     */
    public void addWeek(Expr of, boolean isNew, int row) {
        weekly.add(
                isNew
                        ? Expr.call(
                                Op.SUBTRACT,
                                measure(OutcomeFunction.AT, of, row + 7),
                                measure(OutcomeFunction.AT, of, row))
                        : measure(OutcomeFunction.WEEK, of, row));
    }

    /** Adds a hub's weekly value: that at the end of the week which starts on this row. */
    public void addWeekEnd(Expr of, int row) {
        weekly.add(measure(OutcomeFunction.AT, of, row + 7));
    }

    /** Adds an outcome that a policy asks for. The field is where the scenario would have an outcome of that name. */
    public void addPeak(Field namesake, Expr of) {
        Expr formula = measure(OutcomeFunction.PEAK, of, 0);
        if (formulas.put(namesake.name(), formula) != null) {
            namesake.problem("a predictive policy adds an outcome '" + namesake.name() + "'; choose another name");
        }
        if (isCondition(formula)) {
            conditions.add(namesake.name());
        }
    }

    public Outcomes finish() {
        return new Outcomes(
                List.copyOf(formulas.keySet()),
                drawn,
                conditions,
                Stream.concat(formulas.values().stream(), weekly.stream()).toList(),
                measures);
    }

    private boolean isCondition(Expr formula) {
        if (formula instanceof Expr.Slot slot && slot.index() >= 0) {
            Outcomes.Measure measure = measures.get(slot.index());
            return (measure.function() == OutcomeFunction.AT || measure.function() == OutcomeFunction.PEAK)
                    && measure.of() instanceof Expr.Call inner
                    && inner.op().givesTruth();
        }
        return formula instanceof Expr.Call call && call.op().givesTruth();
    }

    @Override
    public Expr name(String name, Field field) {
        if (names.isParameter(name)) {
            Expr value = names.parameterScope().name(name, field);
            return value instanceof Expr.Constant || value.equals(ExpressionBinder.BROKEN)
                    ? value
                    : measure(OutcomeFunction.AT, value, 0);
        }
        Expr earlier = formulas.get(name);
        if (earlier != null) {
            return earlier;
        }
        if (names.isDefined(name) || name.equals("t")) {
            return ExpressionBinder.broken(
                    field,
                    "'" + name + "' changes over time; write final(" + name + "), peak(" + name + ") or the like");
        }
        if (written.contains(name)) {
            return ExpressionBinder.broken(
                    field, "an outcome may use only the outcomes above it, and '" + name + "' is not one of them");
        }
        field.unknown(
                "name",
                name,
                () -> Stream.concat(names.parameters().stream(), formulas.keySet().stream())
                        .toList());
        return ExpressionBinder.BROKEN;
    }

    @Override
    public Expr apply(Application call, Field field) {
        String function = call.function();
        if (function.equals("count")) {
            return ExpressionBinder.broken(field, "count() changes over time; write final(count(...)) or the like");
        }
        if (!Namespace.OUTCOME_FUNCTIONS.contains(function)) {
            return ExpressionBinder.unknownFunction(call, field, Namespace.OUTCOME_FUNCTIONS);
        }
        int arity = function.equals("at") ? 2 : 1;
        if (call.arguments().size() != arity) {
            return ExpressionBinder.broken(
                    field,
                    function + "() takes " + arity + " argument(s), not "
                            + call.arguments().size());
        }
        Expr of = names.binder().bind(call.arguments().get(0), field, names.everything());
        return switch (function) {
            case "final" -> measure(OutcomeFunction.AT, of, days.length - 1);
            case "at" -> at(of, names.binder().bind(call.arguments().get(1), field, names.constants()), field);
            case "switches" -> switches(of, field);
            default -> measure(OutcomeFunction.valueOf(function.toUpperCase(Locale.ROOT)), of, 0);
        };
    }

    private Expr at(Expr of, Expr day, Field field) {
        if (!(day instanceof Expr.Constant constant) || days.length == 0) {
            return ExpressionBinder.BROKEN;
        }
        int row = Arrays.binarySearch(days, Simulation.snap(constant.value()));
        return row >= 0
                ? measure(OutcomeFunction.AT, of, row)
                : ExpressionBinder.broken(
                        field,
                        "day " + Numbers.text(constant.value())
                                + " is not reported; see simulation.days and report_every");
    }

    private Expr switches(Expr of, Field field) {
        Variant.Lever lever = levers.get(of);
        if (lever != null) {
            return measure(OutcomeFunction.AT, new Expr.Slot(lever.switchesSlot()), days.length - 1);
        }
        return of.equals(ExpressionBinder.BROKEN)
                ? of
                : ExpressionBinder.broken(field, "switches() takes the name of a lever");
    }

    private Expr measure(OutcomeFunction function, Expr of, int row) {
        Outcomes.Measure measure = new Outcomes.Measure(function, of, row);
        Integer place = places.putIfAbsent(measure, measures.size());
        if (place == null) {
            measures.add(measure);
        }
        return new Expr.Slot(place == null ? measures.size() - 1 : place);
    }
}
