package io.epiloop.scenario;

import io.epiloop.expression.Expr;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Says whether replicates can differ. A new source of chance is added here, and nowhere else. */
final class Randomness {
    private Randomness() {}

    static boolean isRandom(Method method, List<Draw> draws, List<SignalSpec> signals) {
        return method.isStochastic() || !draws.isEmpty() || signals.stream().anyMatch(signal -> signal.noise() != 0);
    }

    /** False only where that is certain: the outcome reads nothing but the time, and levers that no policy moves. */
    static boolean reaches(Variant variant, String outcome) {
        if (!variant.isRandom()) {
            return false;
        }
        Set<Integer> fixedSlots = new HashSet<>(Set.of(Expr.TIME));
        for (Variant.Lever lever : variant.levers()) {
            if (variant.policies().stream().noneMatch(policy -> policy.levers().contains(lever))) {
                fixedSlots.addAll(List.of(lever.slot(), lever.switchesSlot()));
            }
        }
        // A drawn parameter may shape a table, which is then read at the time alone.
        return variant.outcomes().measuresOf(outcome).stream()
                .anyMatch(measure -> variant.modelVaries() || measure.of().reads(slot -> !fixedSlots.contains(slot)));
    }
}
