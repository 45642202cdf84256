package io.epiloop.runs.internal.scheduling;

import io.epiloop.analysis.Study;
import io.epiloop.engine.internal.CostModel;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The guesses that size the first batches of a round's tasks. They are asked for on the dispatcher's thread, under the run's lock.
 * The guess for a large model takes tenths of a second, so it is made beforehand, and serves all tasks of the same size and method.
 */
final class TaskCosts {
    static final TaskCosts NONE = of(List.of());

    /** The guess for a model with no more transitions takes some milliseconds. */
    private static final int TRANSITIONS_OF_A_SMALL_MODEL = 200;

    private record Shape(int transitions, int series, Simulation simulation) {}

    private final List<Study.Task> tasks;
    private final Map<Integer, Double> ofLargeModels = new HashMap<>();

    private TaskCosts(List<Study.Task> tasks) {
        this.tasks = tasks;
    }

    static TaskCosts of(List<Study.Task> tasks) {
        TaskCosts costs = new TaskCosts(tasks);
        Map<Shape, Double> byShape = new HashMap<>();
        for (int task = 0; task < tasks.size(); task++) {
            Variant variant = tasks.get(task).variant().get();
            if (variant.model() instanceof CompartmentModel model
                    && model.transitions().size() > TRANSITIONS_OF_A_SMALL_MODEL) {
                Shape shape =
                        new Shape(model.transitions().size(), variant.series().size(), variant.simulation());
                costs.ofLargeModels.put(
                        task,
                        byShape.computeIfAbsent(
                                shape, key -> CostModel.guess(variant).seconds()));
            }
        }
        return costs;
    }

    /** @param task its position in the round */
    double secondsPerReplicate(int task) {
        Double seconds = ofLargeModels.get(task);
        return seconds != null
                ? seconds
                : CostModel.guess(tasks.get(task).variant().get()).seconds();
    }
}
