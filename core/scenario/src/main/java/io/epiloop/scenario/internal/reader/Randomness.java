package io.epiloop.scenario.internal.reader;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.RandomProcess;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Says whether replicates can differ. A new source of chance is added here, and nowhere else. */
public final class Randomness {
    private Randomness() {}

    public static boolean isRandom(Variant variant) {
        return hasRandomModel(variant)
                || variant.signals().stream().anyMatch(signal -> signal.noise() != 0 || signal.countsSize() != 0);
    }

    /** For a variant that is still being read. */
    public static boolean isRandom(
            Method method, List<Draw> draws, boolean anyProcessIsRandom, boolean anySignalHasNoise) {
        return method.isStochastic() || !draws.isEmpty() || anyProcessIsRandom || anySignalHasNoise;
    }

    private static boolean hasRandomModel(Variant variant) {
        boolean anyProcessIsRandom = variant.model() instanceof CompartmentModel model
                && model.processes().stream().anyMatch(RandomProcess::isRandom);
        return isRandom(variant.simulation().method(), variant.draws(), anyProcessIsRandom, false);
    }

    /**
     * Whether an outcome may differ between replicates. It cannot if it reads only the time and levers that no policy
     * moves, or if the epidemic is deterministic and the outcome reads no signal.
     */
    public static boolean reaches(Variant variant, String outcome) {
        if (!variant.isRandom()) {
            return false;
        }
        if (!hasRandomModel(variant) && !actsOnSignals(variant)) {
            return variant.outcomes().measuresOf(outcome).stream()
                    .anyMatch(measure -> readsASignal(variant, measure.of()));
        }
        Set<Integer> fixedSlots = new HashSet<>(Set.of(Expr.TIME));
        for (Variant.Lever lever : variant.levers()) {
            if (variant.policies().stream().noneMatch(policy -> policy.levers().contains(lever))) {
                fixedSlots.addAll(List.of(lever.slot(), lever.switchesSlot()));
            }
        }
        // If the model varies, even a function of time alone may differ, because a drawn parameter may shape a table.
        return variant.outcomes().measuresOf(outcome).stream()
                .anyMatch(measure -> variant.modelVaries() || measure.of().reads(slot -> !fixedSlots.contains(slot)));
    }

    /** Only through a policy can a signal's noise reach the epidemic. */
    private static boolean actsOnSignals(Variant variant) {
        return variant.policies().stream()
                .flatMap(policy -> policy.signals().stream())
                .anyMatch(seen -> readsASignal(variant, seen.value()));
    }

    private static boolean readsASignal(Variant variant, Expr expr) {
        return variant.signals().stream()
                .anyMatch(signal -> expr.reads(slot -> slot == signal.slot() || slot == signal.slot() + 1));
    }
}
