package io.epiloop.scenario.internal.resolve;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.SimulationKeys;
import io.epiloop.scenario.internal.resolve.AlgorithmChoice.Source;
import java.util.List;

/**
 * Chooses {@code simulation.thinning} for a scenario that does not. A new scenario whose rates are thinned gets {@code
 * squeezed} written in. One without that record is thinned in the simple way, so a run of release 0.1.0 gives the same bytes.
 */
final class ThinningChoice {
    private ThinningChoice() {}

    /** Whether the scenario should be read again, as {@link #squeezed}. */
    static boolean squeezes(Node.Mapping document, List<Variant> variants, Source source, List<String> notes) {
        if (source == Source.STORED || !isOpen(document, variants)) {
            return false;
        }
        if (source == Source.LIKE_STORED) {
            notes.add("this looks like the resolved scenario of an earlier run, so it keeps simple thinning and that"
                    + " run's bytes. For rates that vary with time, simulation.thinning: squeezed is far quicker");
        }
        return source == Source.NEW;
    }

    /** Whether the choice matters, and the document has not made it. */
    static boolean isOpen(Node.Mapping document, List<Variant> variants) {
        return !document.has(SimulationKeys.SIMULATION, SimulationKeys.THINNING)
                && variants.stream().anyMatch(ThinningChoice::thins);
    }

    static Node.Mapping squeezed(Node.Mapping document) {
        return with(document, "squeezed");
    }

    static Node.Mapping simple(Node.Mapping document) {
        return with(document, "simple");
    }

    private static Node.Mapping with(Node.Mapping document, String thinning) {
        return document.patched(Node.Mapping.setting(SimulationKeys.SIMULATION, SimulationKeys.THINNING, thinning));
    }

    /** The key is a problem where it reaches no rate that is thinned. */
    static void check(Field root, List<Variant> variants) {
        Field field = root.get(SimulationKeys.SIMULATION).get(SimulationKeys.THINNING);
        if (field.isPresent() && variants.stream().noneMatch(ThinningChoice::thins)) {
            field.problem("has no effect; only rates that vary smoothly with time are thinned, under the dense"
                    + " algorithm of method exact");
        }
    }

    private static boolean thins(Variant variant) {
        return variant.simulation().method().traits().isEventByEvent()
                && !variant.simulation().isSparse()
                && variant.model() instanceof CompartmentModel model
                && model.transitions().stream().anyMatch(transition -> varies(transition.rate()));
    }

    /** A step table, or {@code t} compared with a number, only jumps on known days. */
    private static boolean varies(Expr expr) {
        if (!expr.readsTime()) {
            return false;
        }
        if (expr instanceof Expr.Call call) {
            return !isJump(call) && call.arguments().stream().anyMatch(ThinningChoice::varies);
        }
        return !(expr instanceof Expr.Lookup lookup) || lookup.table().isLinear();
    }

    private static boolean isJump(Expr.Call call) {
        return call.op().compareTo(Op.LESS) >= 0
                && call.op().compareTo(Op.GREATER_OR_EQUAL) <= 0
                && call.arguments().contains(Expr.time())
                && call.arguments().stream().anyMatch(Expr.Constant.class::isInstance);
    }
}
