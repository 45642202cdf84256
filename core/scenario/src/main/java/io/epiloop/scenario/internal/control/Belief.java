package io.epiloop.scenario.internal.control;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.RandomProcess;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The model that a predictive policy has in mind. Its slots are its own, and not those of the epidemic.
 *
 * @param unknowns the parameters that have a prior
 * @param stepDays 0 unless the method takes fixed steps, and then a whole fraction of a day
 */
public record Belief(
        CompartmentModel model, List<Draw> unknowns, List<Variant.Lever> levers, Method method, double stepDays) {

    /** Whether two epidemics from one known state and under one plan can differ. */
    public boolean isRandom() {
        return method.isStochastic()
                || !unknowns.isEmpty()
                || model.processes().stream().anyMatch(RandomProcess::isRandom);
    }

    /** The slots of all compartments and their stages. */
    public int[] peopleSlots() {
        return model.compartments().stream()
                .flatMapToInt(each -> IntStream.range(each.slot(), each.slot() + each.stages()))
                .toArray();
    }

    /** The slots from here on are those of {@code count()}. */
    public int firstCounterSlot() {
        return Arrays.stream(peopleSlots()).max().orElse(-1) + 1;
    }

    /** The slots from here on hold the state: variables, processes, compartments and counters. */
    public int firstStateSlot() {
        return 1 + unknowns.size() + 2 * levers.size();
    }

    /** What {@code replay} shows of the state and the parameters. */
    public List<Variant.Series> shown() {
        return Stream.of(
                        model.compartments().stream().map(each -> new Variant.Series(each.name(), each.total())),
                        model.variables().stream().map(each -> new Variant.Series(each.name(), each.total())),
                        model.processes().stream()
                                .map(each -> new Variant.Series(each.name(), new Expr.Slot(each.slot()))),
                        unknowns.stream().map(each -> new Variant.Series(each.name(), new Expr.Slot(each.slot()))))
                .flatMap(part -> part)
                .toList();
    }
}
