package io.epiloop.analysis.internal.summary;

import static io.epiloop.analysis.internal.summary.TrajectoryPacker.GROUP;

import com.google.protobuf.ByteString;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Summarises packed trajectories day by day. It unpacks one group of days at a time, so memory does not grow with the days. */
public final class PackedRows implements RowSource {
    private final PackedTrajectory[] trajectories;
    private final SampleSorter sorter = new SampleSorter();
    /** By day, then replicate. */
    private final double[] group;

    /** An odd number of cache lines, so that a replicate's days do not compete for one set of the cache. */
    private final int stride;

    /** The values behind {@link #last}. */
    private final double[] sample;

    private @Nullable QuantileSummary last;
    private boolean allStandStill;
    private int day;

    /** The parts are of one series, and hold no more than a block of replicates together. */
    public PackedRows(List<ByteString> parts) {
        trajectories = parts.stream()
                .flatMap(part -> PackedTrajectory.allOf(part).stream())
                .toArray(PackedTrajectory[]::new);
        sample = new double[trajectories.length];
        stride = ((sample.length + 7) / 8 | 1) * 8;
        group = new double[GROUP * stride];
    }

    @Override
    public @Nullable QuantileSummary next() {
        if (day == trajectories[0].days()) {
            return null;
        }
        if (day % GROUP == 0) {
            unpackGroup();
        }
        int from = day++ % GROUP * stride;
        if (last == null
                || !(allStandStill || Arrays.equals(group, from, from + sample.length, sample, 0, sample.length))) {
            System.arraycopy(group, from, sample, 0, sample.length);
            last = sorter.summarise(sample);
        }
        return last;
    }

    private void unpackGroup() {
        allStandStill = day > 0;
        for (int i = 0; allStandStill && i < trajectories.length; i++) {
            allStandStill = trajectories[i].standsStill();
        }
        for (int i = 0; i < trajectories.length; i++) {
            if (allStandStill) {
                trajectories[i].skipGroup();
            } else {
                trajectories[i].readGroup(group, i, stride);
            }
        }
    }
}
