package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.CompartmentModel.Assignment;
import io.epiloop.scenario.CompartmentModel.Compartment;
import io.epiloop.scenario.CompartmentModel.Event;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The slots that a conditional event may change. */
record EventTargets(int[] slots, boolean includeVariable, boolean includeCount, boolean areDelayed) {
    /** One for each condition, in their order. */
    static List<EventTargets> of(CompartmentModel model) {
        int firstCount = model.compartments().get(0).slot();
        return model.events().stream()
                .filter(event -> event.condition() != null)
                .map(event -> new EventTargets(
                        slots(event).toArray(),
                        slots(event).anyMatch(slot -> slot < firstCount),
                        slots(event).anyMatch(slot -> slot >= firstCount),
                        event.timing().delay() != null))
                .toList();
    }

    private static IntStream slots(Event event) {
        Stream<Compartment> targets = Stream.concat(
                event.assignments().stream().map(Assignment::compartment),
                event.moves().stream().flatMap(move -> Stream.of(move.from(), move.to())));
        return targets.flatMapToInt(each -> IntStream.range(each.slot(), each.slot() + each.stages()));
    }
}
