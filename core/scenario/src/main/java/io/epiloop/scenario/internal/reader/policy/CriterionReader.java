package io.epiloop.scenario.internal.reader.policy;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.Syntax;
import io.epiloop.expression.internal.SlotRewriter;
import io.epiloop.scenario.OutcomeFunction;
import io.epiloop.scenario.Outcomes;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.control.Criterion;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.ExpressionBinder;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.outcome.OutcomeReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a predictive policy's cost and conditions, which are outcomes over the days of one horizon. */
final class CriterionReader implements ExpressionBinder.Scope {
    private static final Pattern COMPARISON = Pattern.compile("[<>]=?");

    private final Namespace names;
    private final Field outcomes;
    private final OutcomeReader measures;
    private final Set<String> inProgress = new HashSet<>();

    /** The outcomes are the scenario's, and are read only if they are named. */
    CriterionReader(Namespace names, List<Variant.Lever> levers, Field outcomes, int horizonDays) {
        this.names = names;
        this.outcomes = outcomes;
        this.measures = new OutcomeReader(
                names,
                levers,
                IntStream.rangeClosed(0, horizonDays).asDoubleStream().toArray());
    }

    List<Outcomes.Measure> measures() {
        return measures.finish().measures();
    }

    Criterion cost(Field field) {
        Expr value = names.binder().bind(field, this);
        if (value instanceof Expr.Constant) {
            field.problem("is the same for every plan; write an outcome, such as integral(lockdown)");
        }
        return criterion("cost", value, 0);
    }

    /** One for each comparison. */
    List<Criterion> conditions(Field field) {
        List<Criterion> conditions = new ArrayList<>();
        Expr whole = names.binder().bind(field, this);
        if (!whole.reads(slot -> slot < 0) && !split(whole, conditions)) {
            field.problem(
                    whole instanceof Expr.Constant
                            ? "is the same for every plan; compare an outcome, as in peak(I) <= 5000"
                            : "a condition compares with <=, <, >= or >, as in peak(I) <= 5000");
        }
        String text = field.node() instanceof Node.Scalar scalar ? scalar.text().strip() : "";
        return IntStream.range(0, conditions.size())
                .mapToObj(i -> {
                    Criterion each = conditions.get(i);
                    // The value of a plain "x <= number" is x. Any other is the excess of one side over the other.
                    String name = conditions.size() == 1 && isUpperBound(whole)
                            ? COMPARISON
                                    .splitAsStream(text)
                                    .findFirst()
                                    .orElse(text)
                                    .strip()
                            : "excess in " + text + (conditions.size() > 1 ? " part " + (i + 1) : "");
                    return new Criterion(name, each.value(), each.limit(), each.peak());
                })
                .toList();
    }

    private static boolean isUpperBound(Expr condition) {
        return condition instanceof Expr.Call call
                && (call.op() == Op.LESS || call.op() == Op.LESS_OR_EQUAL)
                && call.arguments().get(1) instanceof Expr.Constant;
    }

    private boolean split(Expr condition, List<Criterion> conditions) {
        if (!(condition instanceof Expr.Call call)) {
            return false;
        }
        List<Expr> sides = call.arguments();
        return switch (call.op()) {
            case AND -> split(sides.get(0), conditions) && split(sides.get(1), conditions);
            case LESS, LESS_OR_EQUAL -> conditions.addAll(atMost(sides.get(0), sides.get(1)));
            case GREATER, GREATER_OR_EQUAL -> conditions.addAll(atMost(sides.get(1), sides.get(0)));
            default -> false;
        };
    }

    private List<Criterion> atMost(Expr smaller, Expr larger) {
        if (smaller instanceof Expr.Call call && call.op() == Op.MAX) {
            return call.arguments().stream()
                    .flatMap(each -> atMost(each, larger).stream())
                    .toList();
        }
        return List.of(
                larger instanceof Expr.Constant limit
                        ? criterion("", smaller, limit.value())
                        : criterion("", Expr.call(Op.SUBTRACT, smaller, larger), 0));
    }

    private Criterion criterion(String name, Expr value, double limit) {
        List<Outcomes.Measure> all = measures();
        int[] peaks = Arrays.stream(SlotRewriter.slotsOf(List.of(value)))
                .filter(measure -> all.get(measure).function() == OutcomeFunction.PEAK)
                .toArray();
        return new Criterion(
                name, value, limit, peaks.length == 1 && direction(value, peaks[0]) > 0 ? peaks[0] : Criterion.NO_PEAK);
    }

    /** 1 if the expression never falls as the slot rises, −1 if it never rises, 0 if it ignores it, and else NaN. */
    private static double direction(Expr expr, int slot) {
        if (!expr.reads(read -> read == slot)) {
            return 0;
        }
        if (!(expr instanceof Expr.Call call)) {
            return 1;
        }
        Expr left = call.arguments().get(0);
        Expr right = call.arguments().get(call.arguments().size() - 1);
        return switch (call.op()) {
            case ADD, MIN, MAX -> common(direction(left, slot), direction(right, slot));
            case SUBTRACT -> common(direction(left, slot), -direction(right, slot));
            case NEGATE -> -direction(left, slot);
            case SQRT, EXP, LOG, TANH -> direction(left, slot);
            case MULTIPLY, DIVIDE -> {
                if (right instanceof Expr.Constant factor) {
                    yield Math.signum(factor.value()) * direction(left, slot);
                }
                yield call.op() == Op.MULTIPLY && left instanceof Expr.Constant factor
                        ? Math.signum(factor.value()) * direction(right, slot)
                        : Double.NaN;
            }
            default -> Double.NaN;
        };
    }

    private static double common(double one, double other) {
        return one * other < 0 ? Double.NaN : Math.signum(one + other);
    }

    @Override
    public Expr name(String name, Field field) {
        Field outcome = outcomes.entry(name).reportingLike(field);
        if (names.isParameter(name) || !outcome.isPresent() || !inProgress.add(name)) {
            return measures.name(name, field);
        }
        Expr value = names.binder().bind(field.holding(outcome.node()), this);
        inProgress.remove(name);
        return value;
    }

    @Override
    public Expr apply(Syntax.Application call, Field field) {
        return measures.apply(call, field);
    }
}
