package io.epiloop.scenario.internal.reader.compartment;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.scenario.CompartmentModel.Compartment;
import io.epiloop.scenario.internal.document.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Finds what is valid in a compartment model but seldom meant. Each note is given once for all strata. */
final class CompartmentNotes {
    private final IdentityHashMap<Compartment, List<WrittenTransition>> waysOut = new IdentityHashMap<>();
    private final Map<Integer, Compartment> bySlot = new HashMap<>();
    private final IdentityHashMap<Expr, Set<Compartment>> summed = new IdentityHashMap<>();
    private final Set<String> notes = new LinkedHashSet<>();

    private CompartmentNotes(Collection<Compartment> compartments, List<WrittenTransition> written) {
        for (Compartment compartment : compartments) {
            for (int stage = 0; stage < compartment.stages(); stage++) {
                bySlot.put(compartment.slot() + stage, compartment);
            }
        }
        for (WrittenTransition transition : written) {
            for (Compartment source : transition.sources().keySet()) {
                if (transition.takes(source) > 0) {
                    waysOut.computeIfAbsent(source, key -> new ArrayList<>()).add(transition);
                }
            }
        }
    }

    static List<String> of(Field stages, Collection<Compartment> compartments, List<WrittenTransition> written) {
        CompartmentNotes found = new CompartmentNotes(compartments, written);
        for (Compartment compartment : compartments) {
            if (compartment.stages() > 1
                    && !stages.entry(compartment.name()).get(StageChains.EXITS).isPresent()) {
                found.checkExits(compartment);
            }
            found.waysOut(compartment).forEach(transition -> found.checkIndices(transition, compartment));
        }
        return List.copyOf(found.notes);
    }

    /**
     * Notes a move such as travel, ageing or quarantine that counts as the end of a stay, and so restarts the illness.
     */
    private void checkExits(Compartment staged) {
        Set<String> moves = new TreeSet<>();
        Set<String> exits = new TreeSet<>();
        for (WrittenTransition transition : waysOut(staged)) {
            boolean isMove = transition.targets().keySet().stream().anyMatch(target -> continues(staged, target));
            (isMove ? moves : exits).add(stem(transition.name()));
        }
        if (!moves.isEmpty() && !exits.isEmpty()) {
            notes.add("model.stages: " + String.join(" and ", moves) + " ends the stay in " + stem(staged.name())
                    + ", so people move only from the last stage, and then start again at the first. To let them move"
                    + " at any time and keep their stage, write {count: " + staged.stages() + ", exits: ["
                    + String.join(", ", exits) + "]}");
        }
    }

    /**
     * Whether the target seems to be the same state of illness. It is if it is another stratum of the source, or has as
     * many stages and either leads back to the source or to the same compartments.
     */
    private boolean continues(Compartment source, Compartment target) {
        if (stem(source.name()).equals(stem(target.name()))) {
            return true;
        }
        Set<String> onward = destinations(source);
        onward.remove(stem(target.name()));
        Set<String> fromTarget = destinations(target);
        return target.stages() == source.stages()
                && (fromTarget.contains(stem(source.name())) || (!onward.isEmpty() && onward.equals(fromTarget)));
    }

    private Set<String> destinations(Compartment compartment) {
        return waysOut(compartment).stream()
                .flatMap(transition -> transition.targets().keySet().stream())
                .map(target -> stem(target.name()))
                .filter(name -> !name.equals(stem(compartment.name())))
                .collect(Collectors.toCollection(HashSet::new));
    }

    /** Notes a likely slip: in {@code S.age -> I.age @ beta * S * I}, the S of the rate is the sum over all ages. */
    private void checkIndices(WrittenTransition transition, Compartment source) {
        String stem = stem(source.name());
        if (stem.equals(source.name())) {
            return;
        }
        List<Expr> factors = factors(transition.rate());
        if (!factors.contains(source.total()) && factors.stream().anyMatch(factor -> isTotalOver(factor, source))) {
            notes.add("model.transitions." + stem(transition.name()) + ": it takes people from one stratum of " + stem
                    + ", but its rate is in proportion to a sum of " + stem + " over several strata. If that is not"
                    + " meant, give " + stem + " the same indices in the rate");
        }
    }

    private boolean isTotalOver(Expr factor, Compartment source) {
        if (!(factor instanceof Expr.Call call) || call.op() != Op.ADD) {
            return false;
        }
        Set<Compartment> terms = summed.computeIfAbsent(factor, this::strataIn);
        return terms.size() > 1 && terms.contains(source);
    }

    /** The terms of a sum if all are strata of one compartment, and otherwise none. */
    private Set<Compartment> strataIn(Expr sum) {
        Set<Compartment> terms = new HashSet<>();
        Set<Expr> visited = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Expr> open = new ArrayDeque<>(List.of(sum));
        String stem = null;
        while (!open.isEmpty()) {
            Expr term = open.remove();
            if (term instanceof Expr.Call call && call.op() == Op.ADD) {
                if (visited.add(call)) {
                    open.addAll(call.arguments());
                }
                continue;
            }
            Compartment compartment = term instanceof Expr.Slot slot ? bySlot.get(slot.index()) : null;
            if (compartment == null || (stem != null && !stem.equals(stem(compartment.name())))) {
                return Set.of();
            }
            stem = stem(compartment.name());
            terms.add(compartment);
        }
        return terms;
    }

    /** The factors of a product, without its divisors. */
    private static List<Expr> factors(Expr expr) {
        List<Expr> parts = new ArrayList<>(List.of(expr));
        for (int i = 0; i < parts.size(); ) {
            if (parts.get(i) instanceof Expr.Call call && (call.op() == Op.MULTIPLY || call.op() == Op.DIVIDE)) {
                parts.set(i, call.arguments().get(0));
                if (call.op() == Op.MULTIPLY) {
                    parts.add(call.arguments().get(1));
                }
            } else {
                i++;
            }
        }
        return parts;
    }

    private List<WrittenTransition> waysOut(Compartment compartment) {
        return waysOut.getOrDefault(compartment, List.of());
    }

    /** A name without its strata. */
    private static String stem(String name) {
        int dot = name.indexOf('.');
        return dot < 0 ? name : name.substring(0, dot);
    }
}
