package io.epiloop.analysis.internal.forecast;

import io.epiloop.engine.internal.loop.ClosedLoop;
import io.epiloop.expression.Evaluator;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.CompartmentModel.Term;
import io.epiloop.scenario.CompartmentModel.Transition;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Variants that the pilot runs in place of the scenario's own. They are not read again, which would take too long. */
final class StandIns {
    /** Up to this size, the leaps of a model are quick. */
    static final int TRANSITIONS_OF_A_SMALL_MODEL = 64;

    /** The share of a compartment that may leave it in one step, when only the events are counted. */
    private static final double MOST_LEAVING = 0.5;

    private StandIns() {}

    /** An external controller cannot be asked, so its levers stay as they start. */
    static Variant withoutExternalPolicies(Variant variant) {
        return copy(
                variant,
                variant.policies().stream()
                        .filter(policy -> policy.external() == null)
                        .toList(),
                variant.simulation());
    }

    /** The same closed loop, under a method that fires about the same events in far less time. */
    static Variant forCountingEvents(Variant variant) {
        Simulation own = variant.simulation();
        boolean leaps = transitions(variant) <= TRANSITIONS_OF_A_SMALL_MODEL;
        Method method = leaps ? Method.LEAP : Method.BINOMIAL;
        return copy(
                variant,
                variant.policies(),
                new Simulation(
                        method,
                        own.days(),
                        own.replicates(),
                        own.seed(),
                        own.reportEveryDays(),
                        leaps ? 0 : step(variant, MOST_LEAVING),
                        leaps
                                ? Objects.requireNonNull(method.traits().tolerance())
                                        .most()
                                : 0,
                        own.maxSteps(),
                        own.startDate(),
                        null,
                        own.isSparse(),
                        false));
    }

    static int transitions(Variant variant) {
        return ((CompartmentModel) variant.model()).transitions().size();
    }

    /**
     * The longest round step, of a day at most, that divides the periods of the rows and the decisions, and in which no
     * more than a share of any compartment leaves it at the start.
     */
    static double step(Variant variant, double mostLeaving) {
        double longest = Math.min(
                mostLeaving / fastestExit(variant), variant.simulation().days() / 100);
        List<Double> periods = Stream.concat(
                        Stream.of(variant.simulation().reportEveryDays()),
                        variant.policies().stream().map(PolicySpec::everyDays))
                .distinct()
                .toList();
        for (double perDay = 1; perDay <= 1e5; perDay *= 10) {
            for (double parts : new double[] {1, 2, 4, 5}) {
                double step = 1 / (perDay * parts);
                if (step <= longest && periods.stream().allMatch(period -> Simulation.isMultiple(period, step))) {
                    return step;
                }
            }
        }
        return 1e-6;
    }

    /** The highest rate per person at which a compartment is left on day 0, with one person put into each empty one. */
    private static double fastestExit(Variant variant) {
        CompartmentModel model = (CompartmentModel) variant.model();
        double[] slots = ClosedLoop.initialSlots(variant);
        List<CompartmentModel.Compartment> all = Stream.concat(
                        model.variables().stream(), model.compartments().stream())
                .toList();
        Evaluator initial = new Evaluator(
                all.stream().map(CompartmentModel.Compartment::initial).toList());
        initial.run(slots);
        for (int i = 0; i < all.size(); i++) {
            slots[all.get(i).slot()] = initial.get(i);
        }
        model.transitions().stream()
                .flatMap(transition -> transition.sources().stream())
                .forEach(source -> slots[source.slot()] = Math.max(source.count(), slots[source.slot()]));
        Evaluator rates =
                new Evaluator(model.transitions().stream().map(Transition::rate).toList());
        rates.run(slots);
        double[] hazards = new double[slots.length];
        double fastest = 0;
        for (int j = 0; j < rates.size(); j++) {
            for (Term source : model.transitions().get(j).sources()) {
                hazards[source.slot()] += rates.get(j) > 0 ? rates.get(j) / slots[source.slot()] : 0;
                fastest = Math.max(fastest, hazards[source.slot()]);
            }
        }
        return fastest;
    }

    private static Variant copy(Variant variant, List<PolicySpec> policies, Simulation simulation) {
        return new Variant(
                variant.name(),
                variant.swept(),
                variant.draws(),
                variant.model(),
                variant.modelVaries(),
                variant.levers(),
                variant.series(),
                variant.signals(),
                policies,
                variant.outcomes(),
                simulation,
                variant.outputs(),
                variant.origin());
    }
}
