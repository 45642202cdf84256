package io.epiloop.engine;

import io.epiloop.engine.compartment.Compartments;
import io.epiloop.engine.network.Networks;
import io.epiloop.expression.Evaluator;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Variant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Simulates batches. Each replicate is a pure function of the variant and its own index. */
public final class Simulator {
    private Simulator() {}

    /** Runs the replicates [first, first + count) to their end, asking the controller whenever a hold breaks. */
    public static Trajectories run(
            Variant variant, int first, int count, Controller controller, EngineOptions options) {
        Dynamics dynamics = variant.model() instanceof NetworkModel
                ? Networks.dynamics(variant, options)
                : Compartments.dynamics(variant, options);
        Timeline timeline = new Timeline(variant, dynamics.stops());
        Trajectories trajectories = new Trajectories(variant, count);
        PolicyLink[] links = new PolicyLink[variant.policies().size()];
        Arrays.setAll(
                links,
                i -> new PolicyLink(
                        i, variant.policies().get(i), timeline.lastDecision(i), first, count, options.holds()));
        List<Evaluator> quantities = variant.signals().stream()
                .map(signal -> new Evaluator(List.of(signal.of())))
                .toList();
        IntFunction<Reporter[]> reporters = replicate -> {
            Reporter[] own = new Reporter[quantities.size()];
            Arrays.setAll(
                    own,
                    k -> new Reporter(variant.signals().get(k), quantities.get(k), variant.simulation(), replicate));
            return own;
        };
        IntFunction<Course> start = i -> {
            double[] slots = initialSlots(variant);
            if (!variant.draws().isEmpty()) {
                Draws.fill(variant, first + i, slots);
            }
            Dynamics own = variant.modelVaries() ? dynamics.of(ownModel(variant, first + i, slots)) : dynamics;
            return new Course(
                    own.start(first + i, slots),
                    i,
                    variant.modelVaries() ? new Timeline(variant, own.stops()) : timeline,
                    reporters.apply(first + i),
                    links,
                    trajectories);
        };
        Deque<Integer> unstarted = IntStream.range(0, count).boxed().collect(Collectors.toCollection(ArrayDeque::new));
        Course[] courses = new Course[count];
        for (int wave = dynamics.wave(controller.isNear()); !unstarted.isEmpty(); ) {
            List<Course> running = new ArrayList<>();
            while (running.size() < wave && !unstarted.isEmpty()) {
                int position = unstarted.remove();
                Arrays.stream(links).forEach(link -> link.begin(position));
                courses[position] = start.apply(position);
                running.add(courses[position]);
            }
            for (int survivors = running.size(); !running.isEmpty(); ) {
                options.checkCancelled();
                for (Course dropped : dynamics.run(running)) {
                    running.remove(dropped);
                    unstarted.addFirst(dropped.position());
                    wave = --survivors;
                }
                running.removeIf(Course::hasEnded);
                if (!running.isEmpty()) {
                    decide(links, controller, courses);
                    running.removeIf(course -> !course.leave());
                }
            }
        }
        for (Course course : courses) {
            long switches = 0;
            for (Variant.Lever lever : variant.levers()) {
                switches += (long) course.replicate().slots()[lever.switchesSlot()];
            }
            trajectories.addTotals(course.replicate().events(), switches);
        }
        return trajectories;
    }

    /** In words: how this JVM would advance the variant. */
    public static String path(Variant variant, EngineOptions options) {
        return variant.model() instanceof NetworkModel ? "exact, network" : Compartments.path(variant, options);
    }

    static double[] initialSlots(Variant variant) {
        double[] slots = new double[variant.model().slotCount()];
        for (Variant.Lever lever : variant.levers()) {
            slots[lever.slot()] = lever.initial();
        }
        for (Draw draw : variant.draws()) {
            slots[draw.slot()] = draw.law().typical();
        }
        return slots;
    }

    private static Variant ownModel(Variant variant, int replicate, double[] slots) {
        try {
            return variant.ownModel(slots);
        } catch (InvalidScenarioException e) {
            throw new SimulationException(
                    replicate,
                    0,
                    "with the parameters that were drawn, " + e.problems().get(0));
        }
    }

    private static void decide(PolicyLink[] links, Controller controller, Course[] courses) {
        List<CaseCounts> requests = new ArrayList<>();
        List<PolicyLink> askers = new ArrayList<>();
        for (PolicyLink link : links) {
            for (CaseCounts request : link.requests()) {
                requests.add(request);
                askers.add(link);
            }
        }
        List<Decisions> replies = controller.decide(requests);
        for (int i = 0; i < requests.size(); i++) {
            askers.get(i).apply(requests.get(i), replies.get(i), courses);
        }
    }
}
