package io.epiloop.scenario.internal.reader;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Outcomes;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.RandomProcess;
import java.util.BitSet;
import java.util.List;

/** Says whether replicates can differ. A new source of chance is added here, and nowhere else. */
public final class Randomness {
    private Randomness() {}

    public static boolean isRandom(Variant variant) {
        return hasRandomModel(variant) || hasRandomSignals(variant);
    }

    /** Whether two replicates can differ though they have drawn the same parameters. */
    public static boolean isRandomGivenParameters(Variant variant) {
        return hasRandomDynamics(variant) || hasRandomSignals(variant);
    }

    private static boolean hasRandomSignals(Variant variant) {
        return variant.signals().stream().anyMatch(signal -> signal.noise() != 0 || signal.countsSize() != 0);
    }

    /** For a variant that is still being read. */
    public static boolean isRandom(
            Method method, List<Draw> draws, boolean anyProcessIsRandom, boolean anySignalHasNoise) {
        return method.isStochastic() || !draws.isEmpty() || anyProcessIsRandom || anySignalHasNoise;
    }

    private static boolean hasRandomModel(Variant variant) {
        return hasRandomDynamics(variant)
                || !variant.draws().isEmpty()
                || variant.origin().followsFit();
    }

    /** Whether two epidemics with the same parameters and levers can differ. */
    public static boolean hasRandomDynamics(Variant variant) {
        return variant.simulation().method().isStochastic()
                || (variant.model() instanceof CompartmentModel model
                        && model.processes().stream().anyMatch(RandomProcess::isRandom));
    }

    /**
     * Whether an outcome may differ between replicates. It cannot if it reads only the time and levers that no policy
     * moves, or if the epidemic is deterministic and the outcome reads no signal.
     */
    public static boolean reaches(Variant variant, String outcome) {
        if (!variant.isRandom()) {
            return false;
        }
        List<Outcomes.Measure> measures = variant.outcomes().measuresOf(outcome);
        if (!hasRandomModel(variant)) {
            BitSet signalSlots = new BitSet();
            variant.signals().forEach(signal -> signalSlots.set(signal.slot(), signal.slot() + 2));
            if (!actsOn(variant, signalSlots)) {
                return measures.stream()
                        .anyMatch(measure -> measure.of().reads(slot -> slot >= 0 && signalSlots.get(slot)));
            }
        }
        BitSet fixedSlots = fixedSlots(variant);
        // If the model varies, even a function of time alone may differ, because a drawn parameter may shape a table.
        return measures.stream()
                .anyMatch(measure ->
                        variant.modelVaries() || measure.of().reads(slot -> slot < 0 || !fixedSlots.get(slot)));
    }

    /** The time, and the levers that no policy moves. */
    private static BitSet fixedSlots(Variant variant) {
        BitSet fixed = new BitSet();
        fixed.set(Expr.TIME);
        for (Variant.Lever lever : variant.levers()) {
            fixed.set(lever.slot(), lever.switchesSlot() + 1);
        }
        for (PolicySpec policy : variant.policies()) {
            for (Variant.Lever lever : policy.levers()) {
                fixed.clear(lever.slot(), lever.switchesSlot() + 1);
            }
        }
        return fixed;
    }

    /** Only through a policy can a signal's noise reach the epidemic. */
    private static boolean actsOn(Variant variant, BitSet signalSlots) {
        return variant.policies().stream()
                .flatMap(policy -> policy.signals().stream())
                .anyMatch(seen -> seen.value().reads(slot -> slot >= 0 && signalSlots.get(slot)));
    }
}
