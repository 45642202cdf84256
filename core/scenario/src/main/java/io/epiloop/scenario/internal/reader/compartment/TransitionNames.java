package io.epiloop.scenario.internal.reader.compartment;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds the transitions that a name stands for: infection.north stands for infection.young.north and infection.old.north. */
final class TransitionNames {
    private final List<String> all;

    /** For each part of a name, the transitions that have it. Filled on first use. */
    private final Map<String, List<String>> byPart = new HashMap<>();

    TransitionNames(List<String> all) {
        this.all = all;
    }

    List<String> all() {
        return all;
    }

    /** The transition of this very name, or else all its strata. */
    List<String> standingFor(String whole) {
        if (byPart.isEmpty()) {
            all.forEach(this::index);
        }
        List<String> candidates = all;
        for (String part : whole.split("\\.", -1)) {
            List<String> having = byPart.getOrDefault(part, List.of());
            candidates = having.size() < candidates.size() ? having : candidates;
        }
        return candidates.contains(whole)
                ? List.of(whole)
                : candidates.stream().filter(name -> isPartOf(name, whole)).toList();
    }

    private void index(String name) {
        for (String part : name.split("\\.", -1)) {
            List<String> having = byPart.computeIfAbsent(part, key -> new ArrayList<>());
            if (having.isEmpty() || !having.get(having.size() - 1).equals(name)) {
                having.add(name);
            }
        }
    }

    /**
     * Whether a transition is a stratum of another name: infection.young.north is part of infection, and of
     * infection.north.
     */
    static boolean isPartOf(String name, String whole) {
        String[] parts = name.split("\\.", -1);
        String[] wanted = whole.split("\\.", -1);
        int next = 0;
        for (String part : parts) {
            next += next < wanted.length && part.equals(wanted[next]) ? 1 : 0;
        }
        return next == wanted.length && parts[0].equals(wanted[0]);
    }
}
