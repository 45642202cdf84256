package io.epiloop.scenario.internal.reader.policy;

import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.EXPRESSION;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;

import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Postfix;
import io.epiloop.expression.Syntax;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.reader.ExpressionBinder;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Reads a policy of {@code type: risk_threshold}. */
public final class RiskThresholdReader {
    static final Section KEYS = new Section();
    private static final Key INFECTIOUS = KEYS.add(
            "infectious", EXPRESSION, REQUIRED, "The estimated number of infectious people who are not in quarantine.");
    private static final Key POPULATION =
            KEYS.add("population", EXPRESSION, REQUIRED, "The number of people to whom distancing applies.");
    private static final Key QUARANTINED =
            KEYS.add("quarantined", EXPRESSION, byDefault(0), "The number of people in quarantine.");
    private static final Key DISTANCING = KEYS.add(
            "distancing",
            EXPRESSION,
            inWords("some distancing is taken to be needed"),
            "The current level of distancing, from 0 to 1.");

    static {
        KEYS.include(List.of(PolicyForm.LEVER));
    }

    private static final Key RELATIVE_COST = KEYS.add(
            "relative_cost",
            NUMBER,
            byDefault(1),
            "How many times more it costs to isolate a contact than an average person: Petrie and Masel's m. It multiplies the threshold.");
    private static final Key RELATIVE_DANGER = KEYS.add(
            "relative_danger",
            NUMBER,
            byDefault(1),
            "How many times more dangerous an infectious contact is than an average case: Petrie and Masel's d. It divides the threshold.");
    public static final Key PROTECTION = KEYS.add(
            "protection",
            NUMBER,
            byDefault(0),
            "The share of a quarantined person's contacts that nobody else has in their place, from 0 to 1. Petrie and"
                    + " Masel assume 0. It is 1 in the network model, and wherever the force of infection divides by a fixed N.");
    public static final Key OTHERWISE = KEYS.add(
            "otherwise", NUMBER, byDefault(1), "The threshold while distancing is 0. It needs the key distancing.");
    public static final Key COST = KEYS.add(
            "cost",
            NUMBER,
            byDefault("x"),
            "The cost of a degree x of isolation, which must rise as x goes from 0 to 1. It needs the key distancing.");

    private RiskThresholdReader() {}

    static void read(PolicyForm form) {
        form.signal(INFECTIOUS);
        form.signal(POPULATION);
        form.signal(QUARANTINED);
        boolean knowsDistancing = form.field(DISTANCING).isPresent();
        form.signal(DISTANCING, knowsDistancing ? form.names().state(form.field(DISTANCING)) : Expr.one());
        form.set("knows_distancing", knowsDistancing ? 1 : 0);
        form.lever();
        form.set("multiplier", form.positive(RELATIVE_COST) / form.positive(RELATIVE_DANGER));
        form.number(OTHERWISE);
        if (form.field(PROTECTION).isPresent()) {
            form.set(
                    PROTECTION.name(),
                    form.names().number(form.field(PROTECTION), n -> n >= 0 && n <= 1, "from 0 to 1"));
        }
        for (Field dependent : List.of(form.field(COST), form.field(OTHERWISE))) {
            if (dependent.isPresent() && !knowsDistancing) {
                dependent.problem("has no effect without 'distancing', the level of distancing in force");
            }
        }
        form.set(COST.name(), List.of(Postfix.write(costFunction(form.field(COST), form.names()))));
    }

    /** An expression in x, which becomes slot 0. */
    private static Expr costFunction(Field field, Namespace names) {
        Expr cost = names.binder().bind(field, new ExpressionBinder.Scope() {
            @Override
            public Expr name(String name, Field where) {
                return name.equals("x") ? new Expr.Slot(0) : names.constants().name(name, where);
            }

            @Override
            public Expr apply(Syntax.Application call, Field where) {
                return names.constants().apply(call, where);
            }
        });
        Evaluator evaluator = new Evaluator(List.of(cost));
        DoubleUnaryOperator at = x -> {
            evaluator.run(new double[] {x});
            return evaluator.get(0);
        };
        if (!cost.equals(ExpressionBinder.BROKEN)
                && !IntStream.range(0, 100)
                        .allMatch(i -> at.applyAsDouble(i / 100.0) < at.applyAsDouble((i + 1) / 100.0))) {
            field.problem("must rise as x goes from 0 to 1");
        }
        return cost;
    }
}
