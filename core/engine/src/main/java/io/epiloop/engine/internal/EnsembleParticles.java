package io.epiloop.engine.internal;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.internal.loop.Particles;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Variant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Particles of any method, as the replicates of an {@link Ensemble} that records nothing. */
final class EnsembleParticles implements Particles {
    private final Ensemble ensemble;
    private final Deque<LeverMove> moves;
    private final Map<Integer, double[]> columns = new HashMap<>();
    private final boolean areAlone;
    private final boolean renewsAtRows;
    private boolean hasStarted;

    /** The arguments are those of {@link ParticleSets#of}. */
    EnsembleParticles(Variant bare, List<LeverMove> moves, List<double[]> starts, int each, EngineOptions options) {
        this.ensemble = new Ensemble(bare, 0, starts.size() * each, requests -> List.of(), options);
        this.moves = new ArrayDeque<>(moves);
        this.areAlone = each == 1;
        this.renewsAtRows = Particles.renewAtRows(bare);
        for (Draw draw : bare.draws()) {
            ensemble.withParameter(
                    draw.name(),
                    IntStream.range(0, ensemble.size())
                            .mapToDouble(i -> starts.get(i / each)[draw.slot()])
                            .toArray());
        }
    }

    @Override
    public void advance(int[] ancestors, long[] keys, double day) {
        if (!hasStarted) {
            ensemble.withStreams(keys);
            hasStarted = true;
        } else if (renewsAtRows) {
            if (!areAlone) {
                ensemble.reorder(ancestors);
            }
            ensemble.renewStreams(keys);
        }
        while (!moves.isEmpty() && moves.element().day() < day) {
            LeverMove move = moves.remove();
            ensemble.advanceTo(move.day()).move(move.lever(), move.value());
        }
        ensemble.advanceTo(day);
    }

    @Override
    public double[] column(int slot) {
        double[] column = columns.computeIfAbsent(slot, key -> new double[ensemble.size()]);
        ensemble.read(slot, column);
        return column;
    }
}
