package io.epiloop.engine.internal.compartment.method;

import io.epiloop.expression.Expr;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Finds the same breaks as {@link RateBreaks}, but looks at each comparison, minimum and the like on its own. Narrowing down a
 * break in one region then costs as much as that region's formula, and not as much as the model.
 */
final class LocalBreaks {
    /** Terms that are larger tend to share a national sum. They are searched together, so that it is evaluated once. */
    private static final int LARGEST_LOCAL_TERM = 400;

    /** A count, by its place among the state slots, on any day of a search. */
    interface Course {
        double at(int count, double day);
    }

    /** Some terms, over slots of their own. */
    private final class Group {
        private final RateBreaks breaks;
        private final boolean readsTime;

        /** The model's slot for each of the group's. */
        private final int[] modelSlots;

        private final int[] stateSlots;
        private final double[] values;

        Group(List<Expr> terms) {
            Renumbering renumbering = new Renumbering();
            List<Expr> local = terms.stream().map(renumbering::of).toList();
            modelSlots = renumbering.modelSlots.stream().mapToInt(slot -> slot).toArray();
            stateSlots = IntStream.range(0, modelSlots.length)
                    .filter(slot -> modelSlots[slot] >= firstSlot && modelSlots[slot] < endSlot)
                    .toArray();
            values = new double[modelSlots.length];
            breaks = new RateBreaks(local, values.length, stateSlots);
            readsTime = terms.stream().anyMatch(Expr::readsTime);
        }

        double[] load(double[] slots) {
            for (int slot = 0; slot < values.length; slot++) {
                values[slot] = slots[modelSlots[slot]];
            }
            return values;
        }

        double[] on(double day, Course course) {
            for (int slot : stateSlots) {
                values[slot] = course.at(modelSlots[slot] - firstSlot, day);
            }
            return values;
        }
    }

    /** Copies expressions onto the slots 0, 1, 2 and so on. The time keeps its slot. */
    private static final class Renumbering {
        private final List<Integer> modelSlots = new ArrayList<>(List.of(Expr.TIME));
        private final Map<Integer, Expr.Slot> slots = new HashMap<>(Map.of(Expr.TIME, Expr.time()));
        private final IdentityHashMap<Expr, Expr> copies = new IdentityHashMap<>();

        Expr of(Expr expr) {
            if (expr instanceof Expr.Slot slot) {
                return slot(slot);
            }
            if (expr instanceof Expr.Lookup lookup) {
                return new Expr.Lookup(lookup.table(), slot(lookup.day()));
            }
            if (!(expr instanceof Expr.Call call)) {
                return expr;
            }
            Expr copy = copies.get(call);
            if (copy == null) {
                Expr[] arguments = new Expr[call.arguments().size()];
                for (int i = 0; i < arguments.length; i++) {
                    arguments[i] = of(call.arguments().get(i));
                }
                copy = new Expr.Call(call.op(), List.of(arguments), call.size(), call.depth());
                copies.put(call, copy);
            }
            return copy;
        }

        private Expr.Slot slot(Expr.Slot slot) {
            return slots.computeIfAbsent(slot.index(), index -> {
                modelSlots.add(index);
                return new Expr.Slot(modelSlots.size() - 1);
            });
        }
    }

    private final int firstSlot;
    private final int endSlot;
    private final List<Group> groups = new ArrayList<>();
    private final boolean readsCounts;

    LocalBreaks(OdeEquations equations) {
        firstSlot = equations.firstSlot;
        endSlot = firstSlot + equations.dimension;
        List<Expr> large = new ArrayList<>();
        for (Expr term : terms(equations.formulasThatMayBreak())) {
            if (term.size() > LARGEST_LOCAL_TERM) {
                large.add(term);
            } else {
                groups.add(new Group(List.of(term)));
            }
        }
        groups.add(new Group(large));
        groups.removeIf(group -> !group.breaks.canBreak());
        readsCounts = groups.stream().anyMatch(group -> group.stateSlots.length > 0);
    }

    /** The distinct outermost parts that are not plain arithmetic. An {@code if} stays whole, since it decides which branch matters. */
    private static Set<Expr> terms(List<Expr> formulas) {
        Set<Expr> terms = new LinkedHashSet<>();
        Set<Expr> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Expr> left = new ArrayDeque<>(formulas);
        while (!left.isEmpty()) {
            Expr next = left.pop();
            if (next instanceof Expr.Call call && isPlain(call)) {
                if (seen.add(call)) {
                    call.arguments().forEach(left::push);
                }
            } else if (next instanceof Expr.Call || next instanceof Expr.Lookup) {
                terms.add(next);
            }
        }
        return terms;
    }

    /** Whether the operation has no break of its own, and needs all its arguments. */
    private static boolean isPlain(Expr.Call call) {
        return switch (call.op()) {
            case ADD, SUBTRACT, MULTIPLY, NEGATE, EQUAL, NOT_EQUAL, AND, OR, NOT -> true;
            case DIVIDE -> !call.arguments().get(1).readsTime();
            default -> false;
        };
    }

    /** Whether {@link #first} asks for any count. */
    boolean readsCounts() {
        return readsCounts;
    }

    void reset() {
        groups.forEach(group -> group.breaks.reset());
    }

    /** The first break that time alone makes, or infinity. */
    double firstInTime(double[] slots, double from, double to) {
        double first = Double.POSITIVE_INFINITY;
        for (Group group : groups) {
            if (group.readsTime) {
                first = Math.min(first, group.breaks.firstInTime(group.load(slots), from, Math.min(first, to)));
            }
        }
        return first;
    }

    /** The first break strictly between two days, or infinity. The slots give all but the time and the counts. */
    double first(double[] slots, Course course, double from, double to) {
        double first = Double.POSITIVE_INFINITY;
        for (Group group : groups) {
            group.load(slots);
            first = Math.min(first, group.breaks.first(day -> group.on(day, course), from, Math.min(first, to)));
        }
        return first;
    }
}
