package io.epiloop.scenario.internal.reader.policy;

import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Postfix;
import io.epiloop.expression.Syntax;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.reader.ExpressionBinder;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.TimeTableReader;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The keys of each type of policy. What the policies do is in {@code io.epiloop.policy}. */
final class PolicyKeys {
    static final Map<String, Consumer<PolicyForm>> TYPES = Map.of(
            "on_off",
            PolicyKeys::onOff,
            "tiers",
            PolicyKeys::tiers,
            "schedule",
            PolicyKeys::schedule,
            "target_r",
            PolicyKeys::targetR,
            "pid",
            PolicyKeys::pid,
            "risk_threshold",
            PolicyKeys::riskThreshold,
            "rule",
            RuleReader::read,
            "external",
            ExternalReader::read);

    private static final double REQUIRED = Double.NaN;

    private PolicyKeys() {}

    private static void onOff(PolicyForm form) {
        switching(form);
        form.number("high");
        double onAbove = form.number("on_above");
        requireOrder(form.field("off_below"), form.number("off_below", onAbove), "on_above", onAbove);
    }

    private static void tiers(PolicyForm form) {
        switching(form);
        List<Field> levels = form.field("levels").items();
        if (levels.isEmpty()) {
            form.field("levels").problem("give at least one level, as in [{on_above: 100, off_below: 50, value: 0.3}]");
        }
        double[] on = levels.stream()
                .mapToDouble(level -> form.names()
                        .number(level.allow("on_above", "off_below", "value").get("on_above")))
                .toArray();
        double[] off = IntStream.range(0, on.length)
                .mapToDouble(i -> levels.get(i).get("off_below").isPresent()
                        ? form.names().number(levels.get(i).get("off_below"))
                        : on[i])
                .toArray();
        for (int i = 0; i < on.length; i++) {
            requireOrder(levels.get(i).get("off_below"), off[i], "on_above", on[i]);
            if (i > 0 && (on[i] <= on[i - 1] || off[i] < off[i - 1])) {
                levels.get(i).problem("the thresholds must rise from level to level");
            }
        }
        form.set("on_above", on);
        form.set("off_below", off);
        form.set(
                "high",
                levels.stream()
                        .mapToDouble(level -> form.names().number(level.get("value")))
                        .toArray());
    }

    private static void switching(PolicyForm form) {
        form.signal("signal");
        form.number("low", form.lever());
        Stream.of("delay", "min_on", "min_off").forEach(key -> form.steps(key, 0, 0, Integer.MAX_VALUE));
    }

    private static void schedule(PolicyForm form) {
        form.set("initial", form.lever());
        double[][] points = TimeTableReader.points(form.field("points"), form.names());
        form.set("days", points[0]);
        form.set("values", points[1]);
    }

    private static void targetR(PolicyForm form) {
        continuous(form, 0.95);
        form.positive("target", 1);
        form.positive("min_cases", 12);
        Field generation = form.field("generation_time").allow("mean", "sd");
        double mean = form.names()
                        .number(
                                generation.get("mean"),
                                n -> !(n < form.everyDays()),
                                "at least the days between decisions")
                / form.everyDays();
        double sd = form.names().number(generation.get("sd"), n -> n >= 0, "0 or more") / form.everyDays();
        if (!DiscretisedGamma.fits(mean, sd)) {
            generation.problem("the mean and eight standard deviations may span " + DiscretisedGamma.MOST_STEPS
                    + " decisions at most");
        }
        // Nobody infects within their own step, so the law starts one step later.
        double[] weights =
                mean + sd >= 0 && DiscretisedGamma.fits(mean, sd) ? DiscretisedGamma.of(mean - 1, sd) : new double[0];
        form.set("generation", weights);
        form.remembers(weights.length
                + 2 * form.steps("window", 7, 1, DiscretisedGamma.MOST_STEPS)
                + form.steps("lag", 0, 0, DiscretisedGamma.MOST_STEPS));
        if (form.number("max", 0.95) >= 1) {
            form.field("max").problem("must be below 1, because nothing can be learnt about R with no contacts at all");
        }
    }

    private static void pid(PolicyForm form) {
        continuous(form, 1);
        double target = form.positive("target", REQUIRED);
        form.positive("floor", target > 0 ? target / 1000 : 1);
        form.positive("smoothing", 7);
        List<String> gains = List.of("kp", "ki", "kd");
        gains.forEach(key -> form.number(key, 0));
        if (gains.stream().noneMatch(key -> form.field(key).isPresent())) {
            form.field("kp").problem("give at least one of the gains kp, ki and kd");
        }
    }

    private static void continuous(PolicyForm form, double most) {
        form.signal("signal");
        form.set("initial", form.lever());
        form.steps("update_every", 0, 1, Integer.MAX_VALUE);
        requireOrder(form.field("min"), form.number("min", 0), "max", form.number("max", most));
    }

    private static void riskThreshold(PolicyForm form) {
        form.signal("infectious");
        form.signal("population");
        form.signal("quarantined", Expr.zero());
        form.signal("distancing", Expr.one());
        form.set("knows_distancing", form.field("distancing").isPresent() ? 1 : 0);
        form.lever();
        form.set("multiplier", form.positive("relative_cost", 1) / form.positive("relative_danger", 1));
        form.number("otherwise", 1);
        Field cost = form.field("cost");
        for (Field dependent : List.of(cost, form.field("otherwise"))) {
            if (dependent.isPresent() && !form.field("distancing").isPresent()) {
                dependent.problem("has no effect without 'distancing', the level of distancing in force");
            }
        }
        form.set(
                "cost", List.of(Postfix.write(cost.isPresent() ? costFunction(cost, form.names()) : new Expr.Slot(0))));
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

    private static void requireOrder(Field field, double value, String boundName, double bound) {
        if (value > bound) {
            field.problem(
                    "must not exceed " + boundName + " (" + Numbers.text(bound) + "), but is " + Numbers.text(value));
        }
    }
}
