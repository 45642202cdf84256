package io.epiloop.analysis.internal.chart;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.scenario.OutcomeFunction;
import io.epiloop.scenario.Outcomes;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.control.ControlProblem;
import io.epiloop.scenario.internal.control.Criterion;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.YamlReader;
import io.epiloop.scenario.internal.reader.policy.PidReader;
import io.epiloop.scenario.internal.reader.policy.PolicyTypes;
import io.epiloop.scenario.internal.reader.policy.SwitchingReader;
import io.epiloop.table.internal.LocaleNumberParser;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Finds the levels that a variant compares its series with: capacities in its outcomes and constraints, and its policies' thresholds. */
final class ReferenceLines {
    /** A level on the chart of one series. The kind is capacity, on above, off below or target. */
    record Line(String series, String kind, double value) {}

    private static final Set<Op> COMPARISONS = Set.of(Op.GREATER, Op.GREATER_OR_EQUAL, Op.LESS, Op.LESS_OR_EQUAL);
    private static final String CAPACITY = "capacity";

    private final Variant variant;
    private final Map<Expr, String> seriesByValue = new HashMap<>();
    private final Set<Line> lines = new LinkedHashSet<>();

    private ReferenceLines(Variant variant) {
        this.variant = variant;
        variant.series().forEach(series -> seriesByValue.putIfAbsent(series.value(), series.name()));
    }

    static List<Line> of(Scenario scenario, int position) {
        Variant variant = scenario.variants().get(position);
        Node.Mapping document = variant.origin().document();
        FileDependence files = new FileDependence(document);
        ReferenceLines found = new ReferenceLines(variant);
        if (!files.reaches(FileDependence.section(document, "outcomes"))) {
            variant.outcomes().formulas().forEach(found::addCapacities);
            variant.outcomes()
                    .measures()
                    .forEach(measure -> found.addCapacities(measure.of(), UnaryOperator.identity()));
            if (scenario.question().searchOf(position).orElse(null) instanceof Question.Optimise search) {
                search.constraints().forEach(found::addConstraint);
            }
        }
        Node policies = document.entries().getOrDefault("policies", Node.Mapping.NONE);
        if (!files.reaches(policies)) {
            variant.policies().forEach(found::addPolicy);
        }
        return List.copyOf(found.lines);
    }

    private void addCapacities(Expr outcome) {
        addCapacities(outcome, this::peaked);
    }

    /** Each comparison with a constant, such as {@code peak(H) > beds}. The function gives what the other side stands for. */
    private void addCapacities(Expr expression, UnaryOperator<Expr> meaning) {
        if (!(expression instanceof Expr.Call call)) {
            return;
        }
        if (COMPARISONS.contains(call.op())) {
            for (int side = 0; side < 2; side++) {
                // A comparison with 0 asks whether something is on at all.
                if (call.arguments().get(side) instanceof Expr.Constant level && level.value() != 0) {
                    add(meaning.apply(call.arguments().get(1 - side)), CAPACITY, level.value());
                }
            }
        } else if (call.op() == Op.AND || call.op() == Op.OR || call.op() == Op.NOT) {
            call.arguments().forEach(argument -> addCapacities(argument, meaning));
        }
    }

    /** For a part of an outcome that is {@code peak(x)}, x. Any other gives what is no series. */
    private Expr peaked(Expr part) {
        List<Outcomes.Measure> measures = variant.outcomes().measures();
        return part instanceof Expr.Slot slot && measures.get(slot.index()).function() == OutcomeFunction.PEAK
                ? measures.get(slot.index()).of()
                : new Expr.Slot(-1);
    }

    private void addConstraint(Question.Constraint constraint) {
        Outcomes outcomes = variant.outcomes();
        int outcome = outcomes.names().indexOf(constraint.outcome());
        if (constraint.isUpper() && outcome >= 0) {
            add(peaked(outcomes.formulas().get(outcome)), CAPACITY, constraint.bound());
        }
    }

    private void addPolicy(PolicySpec policy) {
        if (policy.type().equals(PolicyTypes.PREDICTIVE)) {
            for (Criterion condition : ControlProblem.of(policy).conditions()) {
                variant.series().stream()
                        .filter(series -> condition.name().replace(" ", "").equals("peak(" + series.name() + ")"))
                        .forEach(series -> add(series.value(), CAPACITY, condition.limit()));
            }
        } else if (Set.of("on_off", "tiers", "pid").contains(policy.type())) {
            Field settings = Field.root(YamlReader.read(policy.settings(), new ArrayList<>()), new ArrayList<>());
            Expr signal = policy.signals().get(0).value();
            List<Double> on = numbers(settings.get(SwitchingReader.ON_ABOVE));
            on.forEach(level -> add(signal, "on above", level));
            numbers(settings.get(SwitchingReader.OFF_BELOW)).stream()
                    .filter(level -> level != 0 && !on.contains(level))
                    .forEach(level -> add(signal, "off below", level));
            numbers(settings.get(PidReader.TARGET)).forEach(level -> add(signal, "target", level));
        }
    }

    private static List<Double> numbers(Field setting) {
        return (setting.node() instanceof Node.Sequence list ? list.items().stream() : Stream.of(setting.node()))
                .filter(Node.Scalar.class::isInstance)
                .map(node -> LocaleNumberParser.plainNumber(((Node.Scalar) node).text()))
                .toList();
    }

    /** A level of {@code I / 1000} is a thousand times as high on the chart of {@code I}. */
    private void add(Expr watched, String kind, double level) {
        String series = seriesByValue.get(watched);
        if (series != null) {
            if (Double.isFinite(level)) {
                lines.add(new Line(series, kind, level));
            }
        } else if (watched instanceof Expr.Call call && (call.op() == Op.DIVIDE || call.op() == Op.MULTIPLY)) {
            boolean divides = call.op() == Op.DIVIDE;
            for (int side = divides ? 1 : 0; side < 2; side++) {
                if (call.arguments().get(side) instanceof Expr.Constant factor && factor.value() > 0) {
                    add(
                            call.arguments().get(1 - side),
                            kind,
                            divides ? level * factor.value() : level / factor.value());
                }
            }
        }
    }
}
