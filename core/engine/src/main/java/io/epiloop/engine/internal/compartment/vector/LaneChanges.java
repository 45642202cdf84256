package io.epiloop.engine.internal.compartment.vector;

import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.expression.Expr;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Fires each lane's chosen transition from tables, without a branch. */
final class LaneChanges {
    /** Where a transition has nothing to change in some pass, it writes to the time's column, which no lane reads. */
    private static final int NOWHERE = Lanes.offset(Expr.TIME);

    /** For each pass and {@link Lanes#fromEnd}: in the low half where one person leaves, and in the high half where one arrives. */
    private final long[][] moves;

    /** Likewise, the changes by more than one: where, and by how much. */
    private final int[][] places;

    private final double[][] amounts;

    /** Set if updating whole columns is quicker than updating lane by lane. One pass over the lanes costs as much as one column for each lane of a vector. */
    private final Kernels.@Nullable Steps steps;

    LaneChanges(CompiledModel model, int choices, int width) {
        int[][] leave = passes(model, choices, delta -> delta == -1);
        int[][] arrive = passes(model, choices, delta -> delta == 1);
        int[][] other = passes(model, choices, delta -> Math.abs(delta) != 1);
        moves = new long[Math.max(leave.length, arrive.length)][choices];
        places = new int[other.length][choices];
        amounts = new double[other.length][choices];
        Kernels.Steps whole = other.length == 0 && choices <= Long.SIZE / 2 ? steps(model, choices) : null;
        steps = whole != null && whole.columns().length <= width * moves.length ? whole : null;
        for (int j = 0; j < model.size(); j++) {
            int chosen = choices - 1 - j;
            for (int pass = 0; pass < moves.length; pass++) {
                moves[pass][chosen] = (long) offset(model, arrive, pass, j) << 32 | offset(model, leave, pass, j);
            }
            for (int pass = 0; pass < other.length; pass++) {
                places[pass][chosen] = offset(model, other, pass, j);
                amounts[pass][chosen] = other[pass][j] < 0 ? 0 : model.deltas[j][other[pass][j]];
            }
        }
    }

    private static Kernels.Steps steps(CompiledModel model, int choices) {
        Map<Integer, Long> bits = new TreeMap<>();
        for (int j = 0; j < model.size(); j++) {
            for (int i = 0; i < model.changed[j].length; i++) {
                long pair = Double.doubleToLongBits(2 * model.deltas[j][i]) >>> (2 * (choices - 1 - j));
                bits.merge(Lanes.offset(model.changed[j][i]), pair, Long::sum);
            }
        }
        return new Kernels.Steps(
                bits.keySet().stream().mapToInt(column -> column).toArray(),
                bits.values().stream().mapToLong(pairs -> pairs).toArray());
    }

    /** By pass and transition, which of its changes is the next of this kind, or −1. */
    private static int[][] passes(CompiledModel model, int choices, DoublePredicate kind) {
        List<int[]> passes = new ArrayList<>();
        for (int j = 0; j < model.size(); j++) {
            for (int i = 0, pass = 0; i < model.deltas[j].length; i++) {
                if (kind.test(model.deltas[j][i])) {
                    if (pass == passes.size()) {
                        passes.add(IntStream.range(0, choices).map(each -> -1).toArray());
                    }
                    passes.get(pass++)[j] = i;
                }
            }
        }
        return passes.toArray(int[][]::new);
    }

    private static int offset(CompiledModel model, int[][] passes, int pass, int transition) {
        return pass < passes.length && passes[pass][transition] >= 0
                ? Lanes.offset(model.changed[transition][passes[pass][transition]])
                : NOWHERE;
    }

    void fire(Kernels kernels, Lanes lanes, int n) {
        if (steps != null) {
            kernels.step(lanes, steps, n);
            return;
        }
        double[] cells = lanes.cells;
        long[] chosen = lanes.fromEnd;
        for (long[] pass : moves) {
            move(pass, chosen, cells, n);
        }
        for (int pass = 0; pass < places.length; pass++) {
            for (int lane = 0; lane < n; lane++) {
                cells[places[pass][(int) chosen[lane]] + lane] += amounts[pass][(int) chosen[lane]];
            }
        }
    }

    private static void move(long[] table, long[] chosen, double[] cells, int n) {
        for (int lane = 0; lane < n; lane++) {
            long both = table[(int) chosen[lane]];
            cells[(int) both + lane] -= 1;
            cells[(int) (both >>> 32) + lane] += 1;
        }
    }
}
