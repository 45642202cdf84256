package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.expression.Expr;
import java.util.List;

/**
 * How much room the bounds leave. More room means that bounds are renewed less often, and that more candidates need
 * their rate evaluated. The choice affects the speed and which random numbers go where, but not the law.
 */
final class Margins {
    private static final int MANY_TERMS = 8;
    private static final double WIDEST = 3;
    private static final double WIDEST_IN_CONDITION = 0.5;
    /** The work of renewing one rate's place in the sum tree, in operands read. */
    private static final int WORK_PER_RESULT = 8;

    /** For each count or total, the half-width of its interval as a multiple of the root of its count. */
    private final double[] spread;
    /** For each node, the share by which its bounds are widened, so that small moves of its operands stop there. */
    final double[] slack;
    /** For each node, about what it costs to pin its slots and renew all that reads them, in rejected candidates. */
    final int[] costToPin;

    Margins(CompiledModel model, RateGraph graph) {
        slack = new double[graph.size()];
        double[] work = new double[graph.size()];
        boolean[] servesCondition = new boolean[graph.size()];
        for (int node = graph.size() - 1; node >= 0; node--) {
            servesCondition[node] = node >= graph.firstCondition;
            work[node] = node >= graph.firstRate ? WORK_PER_RESULT : 0;
            for (int reader : graph.readers[node]) {
                servesCondition[node] |= servesCondition[reader];
                work[node] += graph.nodes[reader].operands().length + work[reader] * (slack[reader] > 0 ? 0.25 : 1);
            }
            if (node >= graph.slotCount && node < graph.firstRate && !graph.isTotal(node)) {
                slack[node] = slackOf(graph, node, servesCondition[node]);
            }
        }
        spread = new double[graph.size()];
        for (int[] counts : List.of(model.stateSlots, graph.totals)) {
            for (int count : counts) {
                spread[count] = work[count] == 0 ? WIDEST : Math.min(WIDEST, 0.25 * Math.sqrt(Math.sqrt(work[count])));
            }
        }
        for (int total : graph.totals) {
            // Each condition whose threshold lies within a total's interval is evaluated after every event.
            spread[total] = servesCondition[total] ? Math.min(spread[total], WIDEST_IN_CONDITION) : spread[total];
        }
        int[] mostDownstream = graph.downstream.clone();
        costToPin = new int[graph.size()];
        for (int node = graph.slotCount; node < graph.size(); node++) {
            for (int operand : graph.isTotal(node) ? new int[0] : graph.nodes[node].operands()) {
                boolean moves = operand >= graph.slotCount
                        ? graph.nodes[operand].kind() != Node.Kind.CONSTANT
                        : operand == Expr.TIME || spread[operand] > 0;
                mostDownstream[node] = Math.max(mostDownstream[node], moves ? mostDownstream[operand] : 0);
            }
            costToPin[node] = 16 + graph.upstream[node] + mostDownstream[node];
        }
    }

    /** The search for the moment at which a condition changes needs bounds that close in as the time does. */
    private static double slackOf(RateGraph graph, int node, boolean servesCondition) {
        boolean isLongSum = graph.nodes[node].operands().length >= MANY_TERMS;
        if (servesCondition && graph.readsTime[node]) {
            return 0;
        }
        if (graph.readers[node].length > 1
                && graph.downstream[node] >= MANY_TERMS
                && (graph.upstream[node] >= MANY_TERMS || graph.readsTime[node])) {
            return Math.min(0.06, 0.006 * Math.sqrt(graph.downstream[node]));
        }
        return isLongSum && !servesCondition ? 0.005 : 0;
    }

    /**
     * How far a slot or a total may move either way before its interval is renewed. It is a whole number, and the interval holds 0
     * only if the count is 0, so an empty compartment brings no candidates.
     */
    double halfWidth(int slotOrTotal, double value) {
        double size = Math.abs(value);
        double times = spread[slotOrTotal];
        return times == 0 || size < 3 ? 0 : Math.floor(Math.min(times * Math.sqrt(size), size / 3));
    }
}
