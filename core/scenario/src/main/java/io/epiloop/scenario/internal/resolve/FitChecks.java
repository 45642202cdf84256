package io.epiloop.scenario.internal.resolve;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.YamlReader;
import io.epiloop.scenario.internal.fit.Fit;
import io.epiloop.scenario.internal.reader.Randomness;
import io.epiloop.scenario.internal.reader.fit.FitKeys;
import io.epiloop.scenario.internal.reader.policy.PolicyTypes;
import io.epiloop.scenario.internal.strata.Strata;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Reads a scenario's fit, and checks that each variant can share its past and means what it seems to. */
final class FitChecks {
    private FitChecks() {}

    /** The scenario is the document without its variants. */
    static void check(
            Node.Mapping scenario,
            List<Variant> variants,
            Datasets datasets,
            List<Problem> problems,
            Consumer<String> notes) {
        Field section = Field.root(scenario, problems).get(FitKeys.FIT);
        Optional<Variant> read = VariantReader.read(
                FittedPast.NAME, Map.of(), FittedPast.bare(scenario), problems, notes, datasets, null);
        if (read.isEmpty() || !problems.isEmpty()) {
            return;
        }
        Variant past = read.get();
        Fit fit = past.origin().fit();
        past.draws().stream()
                .filter(draw -> draw.law() instanceof Draw.Rows)
                .forEach(draw -> section.problem("the draws of a file cannot be the prior of '" + draw.name()
                        + "'; give it a distribution, and the file in the variants if only they need it"));
        checkApproach(past, section, notes);
        Set<String> checked = new HashSet<>();
        for (Variant variant : variants) {
            if (!hasSameSteps(variant.simulation(), past.simulation())) {
                section.problem("variant " + variant.name()
                        + " shares the fitted past, so under 'simulation' it may change only"
                        + " replicates, precision and seed");
            } else if (checked.add(unswept(variant))) {
                checkPastOf(variant, section);
                checkPriorsOf(variant, scenario, section);
            }
            if (fit.fittedRows() > 0 && problems.isEmpty()) {
                checkSchedulesOf(variant, past, section);
                noteLostChanges(variant, past, notes);
            }
        }
        if (fit.fittedRows() > 0
                && (variants.size() > 1 || !variants.get(0).policies().isEmpty())) {
            notes.accept("variants take effect on " + past.simulation().describeDay(fit.lastDay())
                    + ", the last that is fitted, and feedback policies at their first decision from then on");
        }
    }

    private static String unswept(Variant variant) {
        return variant.name().replaceFirst("\\[.*", "");
    }

    private static void checkPriorsOf(Variant variant, Node.Mapping scenario, Field section) {
        Map<String, Node> own =
                FittedPast.section(scenario, ScenarioKeys.PARAMETERS).entries();
        Set<String> fitted = own.keySet().stream()
                .filter(name -> FittedPast.isDistribution(Objects.requireNonNull(own.get(name))))
                .map(Strata::stem)
                .collect(Collectors.toSet());
        FittedPast.section(variant.origin().document(), ScenarioKeys.PARAMETERS)
                .entries()
                .forEach((name, value) -> {
                    if (fitted.contains(Strata.stem(name))
                            && FittedPast.isDistribution(value)
                            && !value.equals(own.get(name))) {
                        section.problem(
                                "variant " + unswept(variant) + " gives the fitted parameter '" + name
                                        + "' another distribution, which"
                                        + " would throw its posterior away; multiply it by a new parameter that the variant draws");
                    }
                });
    }

    /** Before its first point, a schedule holds its lever at the starting value. That would undo what the past has set. */
    private static void checkSchedulesOf(Variant variant, Variant past, Field section) {
        double lastDay = past.origin().fit().lastDay();
        Map<String, Double> inForce = new HashMap<>();
        past.policies()
                .forEach(schedule -> valueOn(lastDay, schedule)
                        .ifPresent(value -> inForce.put(schedule.levers().get(0).name(), value)));
        for (PolicySpec policy : variant.policies()) {
            Variant.Lever lever = policy.levers().get(0);
            double value = inForce.getOrDefault(lever.name(), lever.initial());
            if (policy.type().equals(PolicyTypes.SCHEDULE)
                    && valueOn(lastDay, policy).isEmpty()
                    && value != lever.initial()) {
                section.problem(
                        "the schedule of variant " + unswept(variant) + " would put " + lever.name() + " back to "
                                + Numbers.text(lever.initial()) + " until its first point; begin it with ["
                                + Numbers.text(lastDay) + ", "
                                + Numbers.text(value) + "] to keep the value that the past has set");
                return;
            }
        }
    }

    /** That of the schedule's last point up to the day. */
    private static OptionalDouble valueOn(double day, PolicySpec schedule) {
        Field settings = Field.root(YamlReader.read(schedule.settings(), new ArrayList<>()), new ArrayList<>());
        Function<String, DoubleStream> numbers = key -> settings.entry(key).items().stream()
                .mapToDouble(item -> Double.parseDouble(item.text().orElseThrow()));
        return numbers.apply("values")
                .limit(numbers.apply("days").filter(each -> each <= day).count())
                .reduce((earlier, later) -> later);
    }

    private static void noteLostChanges(Variant variant, Variant past, Consumer<String> notes) {
        double lastDay = past.origin().fit().lastDay();
        if (variant.model() instanceof CompartmentModel own
                && past.model() instanceof CompartmentModel shared
                && !earlyNumbers(own, lastDay).equals(earlyNumbers(shared, lastDay))) {
            notes.accept(
                    "variant " + unswept(variant) + " changes a starting count, or an event on or before day "
                            + Numbers.text(lastDay)
                            + ", which belong to the fitted past and stay as they are; put the change in an event after that day");
        }
    }

    /** The numbers in the starting counts and in the single events up to a day. Slots are left out, because they differ between variants. */
    private static List<Double> earlyNumbers(CompartmentModel model, double lastDay) {
        return Stream.concat(
                        model.compartments().stream().map(CompartmentModel.Compartment::initial),
                        model.events().stream()
                                .filter(event -> event.condition() == null
                                        && event.timing().recurrence() == null
                                        && event.day() <= lastDay)
                                .flatMap(event -> Stream.of(
                                                Stream.<Expr>of(new Expr.Constant(event.day())),
                                                event.assignments().stream().map(CompartmentModel.Assignment::value),
                                                event.moves().stream().map(CompartmentModel.Move::amount))
                                        .flatMap(part -> part)))
                .flatMap(FitChecks::numbersIn)
                .toList();
    }

    private static Stream<Double> numbersIn(Expr expression) {
        return expression instanceof Expr.Call call
                ? call.arguments().stream().flatMap(FitChecks::numbersIn)
                : expression instanceof Expr.Constant constant ? Stream.of(constant.value()) : Stream.empty();
    }

    private static void checkApproach(Variant past, Field section, Consumer<String> notes) {
        Fit fit = past.origin().fit();
        if (!Randomness.hasRandomDynamics(past)) {
            Stream.of(FitKeys.METHOD, FitKeys.PARTICLES)
                    .map(section::get)
                    .filter(Field::isPresent)
                    .forEach(key -> key.problem("has no effect, because nothing in the model is left to chance"));
        } else if (FittedPast.isApproximated(past) && fit.particles() > 0) {
            section.get(FitKeys.PARTICLES).problem("has no effect under method abc");
        } else if (FittedPast.isApproximated(past) && fit.approach() == Fit.Approach.AUTO) {
            notes.accept("the fit uses approximate Bayesian computation, because a particle filter cannot follow "
                    + (past.model() instanceof NetworkModel
                            ? "a network"
                            : "so many observations; fit.method: filter tries it all the same"));
        }
        if (past.model() instanceof NetworkModel && fit.approach() == Fit.Approach.FILTER) {
            section.get(FitKeys.METHOD).problem("a particle filter cannot follow a network; write abc");
        }
        if (past.model() instanceof NetworkModel && Arrays.stream(fit.days()).anyMatch(day -> day != Math.rint(day))) {
            section.problem("a network is counted once a day, so the data's times must be whole days");
        }
    }

    private static void checkPastOf(Variant variant, Field section) {
        try {
            var unused = FittedPast.of(variant);
        } catch (InvalidScenarioException e) {
            section.problem("variant " + variant.name()
                    + " shares the fitted past, which has the scenario's own model, and there "
                    + e.problems().get(0) + "; define it outside 'variants'");
        }
    }

    private static boolean hasSameSteps(Simulation a, Simulation b) {
        Function<Simulation, List<Object>> steps = each -> Arrays.asList(
                each.method(),
                each.days(),
                each.reportEveryDays(),
                each.stepDays(),
                each.tolerance(),
                each.startDate(),
                each.isSparse());
        return steps.apply(a).equals(steps.apply(b));
    }
}
