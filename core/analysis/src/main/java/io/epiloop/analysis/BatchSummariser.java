package io.epiloop.analysis;

import io.epiloop.analysis.internal.summary.CountTally;
import io.epiloop.analysis.internal.summary.QuantileSummary;
import io.epiloop.analysis.internal.summary.SampleSorter;
import io.epiloop.analysis.internal.summary.TrajectoryPacker;
import io.epiloop.engine.Trajectories;
import io.epiloop.protocol.SeriesSummary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Summarises the series of one batch, from its slices in order. */
final class BatchSummariser {
    /** Sorted rows of fewer replicates than this are larger than their packed trajectories, and would be merged many times over. */
    private static final int FEWEST_WORTH_SORTING = 128;

    private final int[] rows;
    private final List<List<SeriesSummary>> summaries;
    private final @Nullable TrajectoryPacker[] packers;
    private final SampleSorter sorter = new SampleSorter();
    private final CountTally tally = new CountTally();

    /** The replicates that are in the packers. They lie in one block. */
    private Span packed = new Span(0, 0);

    /** For the first {@code series} columns, on the reported days at the positions {@code rows}. */
    BatchSummariser(int series, int[] rows) {
        this.rows = rows;
        this.summaries = Stream.<List<SeriesSummary>>generate(ArrayList::new)
                .limit(series)
                .toList();
        this.packers = new TrajectoryPacker[series];
    }

    void add(Span slice, Trajectories trajectories) {
        for (Span node : slice.nodes()) {
            if (node.count() >= FEWEST_WORTH_SORTING) {
                closePackers();
                sort(node, trajectories, slice.first());
            } else {
                pack(node, trajectories, slice.first());
                if (node.end() % Span.BLOCK == 0) {
                    closePackers();
                }
            }
        }
    }

    /** By series, then by first replicate. All series have the same spans. */
    List<SeriesSummary> finish() {
        closePackers();
        return summaries.stream().flatMap(List::stream).toList();
    }

    private void sort(Span node, Trajectories trajectories, int sliceFirst) {
        for (int series = 0; series < summaries.size(); series++) {
            int column = series;
            IntFunction<QuantileSummary> ofRow =
                    row -> summarise(node, trajectories.across(column, row, node.first() - sliceFirst, node.count()));
            Summaries.add(
                    summaries.get(series),
                    Summaries.encode(series, node, row -> row < rows.length ? ofRow.apply(rows[row]) : null));
        }
    }

    private QuantileSummary summarise(Span node, double[] values) {
        QuantileSummary tallied = node.count() > Span.BLOCK ? tally.summarise(values) : null;
        return tallied != null
                ? tallied
                : Summaries.of(
                        node,
                        sorter,
                        leaf -> leaf.equals(node)
                                ? values
                                : Arrays.copyOfRange(values, leaf.first() - node.first(), leaf.end() - node.first()));
    }

    /** Goes replicate by replicate, because neighbouring series of one replicate share their cache lines. */
    private void pack(Span node, Trajectories trajectories, int sliceFirst) {
        int reported = rows[rows.length - 1] + 1;
        double[] values = new double[TrajectoryPacker.paddedLength(reported)];
        for (int replicate = node.first(); replicate < node.end(); replicate++) {
            for (int series = 0; series < packers.length; series++) {
                trajectories.along(series, replicate - sliceFirst, values);
                for (int row = 0; rows.length < reported && row < rows.length; row++) {
                    values[row] = values[rows[row]];
                }
                TrajectoryPacker packer = packers[series];
                if (packer == null) {
                    packer = new TrajectoryPacker(rows.length);
                    packers[series] = packer;
                }
                packer.add(values);
            }
        }
        packed = new Span(node.first() - packed.count(), packed.count() + node.count());
    }

    private void closePackers() {
        for (int series = 0; series < packers.length; series++) {
            TrajectoryPacker packer = packers[series];
            if (packer != null) {
                packers[series] = null;
                SeriesSummary summary = Summaries.message(series, packed, packer.toByteString());
                Summaries.add(
                        summaries.get(series),
                        packed.count() == Span.BLOCK ? Summaries.merge(packed, List.of(summary)) : summary);
            }
        }
        packed = new Span(0, 0);
    }
}
