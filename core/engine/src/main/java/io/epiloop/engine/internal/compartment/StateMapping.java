package io.epiloop.engine.internal.compartment;

import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.CompartmentModel.Compartment;
import io.epiloop.scenario.CompartmentModel.Term;
import io.epiloop.scenario.CompartmentModel.Transition;
import io.epiloop.scenario.internal.DailyCaps;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Says where each count and variable of one model lies in another that takes over its replicates. They match by name. */
public final class StateMapping {
    final CompiledModel target;
    /** Whether the target goes on exactly as the source would. */
    final boolean isSameModel;

    private final CompiledModel source;
    private final int[] sourceSlots;
    private final int[] targetSlots;

    /** Throws an {@link IllegalArgumentException} if the target has a part of the state that the source lacks. */
    public StateMapping(CompiledModel source, CompiledModel target) {
        this.source = source;
        this.target = target;
        this.isSameModel =
                source.definition.equals(target.definition) && source.rates.slotCount() == target.rates.slotCount();
        Map<Integer, String> wanted = descriptions(target.definition);
        wanted.keySet().removeAll(countersOfNewCaps(source.definition, target.definition));
        Map<String, Integer> kept = new HashMap<>();
        descriptions(source.definition).forEach((slot, description) -> kept.put(description, slot));
        targetSlots = wanted.keySet().stream().mapToInt(slot -> slot).toArray();
        sourceSlots = wanted.entrySet().stream()
                .mapToInt(entry -> {
                    Integer slot = isSameModel ? entry.getKey() : kept.get(entry.getValue());
                    if (slot == null) {
                        throw new IllegalArgumentException(
                                "the new model cannot take over, because the old one lacks " + entry.getValue());
                    }
                    return slot;
                })
                .toArray();
    }

    /** Nobody has moved under a cap that the source lacks, so its counters start at 0. */
    private static Set<Integer> countersOfNewCaps(CompartmentModel source, CompartmentModel target) {
        Set<String> old = new HashSet<>();
        source.dailyCaps().caps().forEach(cap -> old.add(DailyCaps.stem(cap.name())));
        Map<String, Integer> counters = new HashMap<>(target.dailyCaps().counters());
        counters.keySet().removeIf(name -> old.contains(DailyCaps.stem(name)));
        return Set.copyOf(counters.values());
    }

    public boolean startsFrom(CompiledModel model) {
        return source == model;
    }

    void copy(double[] from, double[] to) {
        for (int i = 0; i < targetSlots.length; i++) {
            to[targetSlots[i]] = from[sourceSlots[i]];
        }
    }

    /** A tally has no name, and is known by the transitions that it counts. */
    private static Map<Integer, String> descriptions(CompartmentModel model) {
        Map<Integer, String> bySlot = new TreeMap<>();
        for (Compartment each : Stream.concat(model.variables().stream(), model.compartments().stream())
                .toList()) {
            for (int stage = 0; stage < each.stages(); stage++) {
                bySlot.put(
                        each.slot() + stage,
                        (each.stages() == 1 ? "" : "stage " + (stage + 1) + " of " + each.stages() + " of ")
                                + each.name());
            }
        }
        Map<Integer, TreeSet<String>> tallies = new TreeMap<>();
        for (Transition transition : model.transitions()) {
            for (Term term : transition.targets()) {
                if (!bySlot.containsKey(term.slot())) {
                    tallies.computeIfAbsent(term.slot(), slot -> new TreeSet<>())
                            .add(transition.name());
                }
            }
        }
        tallies.forEach((slot, counted) -> bySlot.put(slot, "count(" + String.join(", ", counted) + ")"));
        model.dailyCaps().counters().forEach((name, slot) -> bySlot.put(slot, "count(" + name + ")"));
        return bySlot;
    }
}
