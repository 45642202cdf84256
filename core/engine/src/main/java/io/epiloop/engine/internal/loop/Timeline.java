package io.epiloop.engine.internal.loop;

import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Every day on which a replicate stops, in order, with what happens there. */
final class Timeline {
    static final int NONE = -1;

    private final double[] days;
    private final int[] rows;
    /** By group of policies, then stop. */
    private final int[][] decisions;
    /** For each stop, the first from there on at which more happens than a row. */
    private final int[] quietUntil;

    /** The periods are the days between the decisions of each group of policies. */
    Timeline(Variant variant, double[] periods, DoubleStream modelStops) {
        Simulation simulation = variant.simulation();
        double[] reportDays = simulation.reportDays();
        List<double[]> decisionDays =
                Arrays.stream(periods).mapToObj(simulation::multiplesOf).toList();
        double[] ofModel = modelStops.sorted().toArray();
        days = Stream.of(
                        Arrays.stream(ofModel),
                        Arrays.stream(variant.signals().isEmpty() ? new double[0] : simulation.multiplesOf(1)),
                        Arrays.stream(reportDays),
                        decisionDays.stream().flatMapToDouble(Arrays::stream))
                .flatMapToDouble(stream -> stream)
                .filter(day -> day >= 0 && day <= simulation.days())
                .sorted()
                .distinct()
                .toArray();
        rows = positions(reportDays);
        decisions = decisionDays.stream().map(this::positions).toArray(int[][]::new);
        quietUntil = new int[days.length];
        for (int stop = days.length - 1; stop >= 0; stop--) {
            boolean isQuiet = stop < days.length - 1
                    && rows[stop] != NONE
                    && (variant.signals().isEmpty() || days[stop] != Math.rint(days[stop]))
                    && Arrays.binarySearch(ofModel, days[stop]) < 0;
            for (int[] ofGroup : decisions) {
                isQuiet &= ofGroup[stop] == NONE;
            }
            quietUntil[stop] = isQuiet ? quietUntil[stop + 1] : stop;
        }
    }

    private int[] positions(double[] some) {
        return Arrays.stream(days)
                .mapToInt(day -> Math.max(NONE, Arrays.binarySearch(some, day)))
                .toArray();
    }

    int firstStopFrom(double day) {
        int found = Arrays.binarySearch(days, day);
        return found >= 0 ? found : -found - 1;
    }

    /** How many stops from this one on come before a day, and only record a row. */
    int quietStops(int stop, double before) {
        int end = quietUntil[stop];
        return Math.max(0, (end > stop && days[end - 1] >= before ? firstStopFrom(before) : end) - stop);
    }

    int stops() {
        return days.length;
    }

    double day(int stop) {
        return days[stop];
    }

    /** The row that is recorded at the stop, or {@link #NONE}. */
    int row(int stop) {
        return rows[stop];
    }

    /** The number of the group's decision at the stop, or {@link #NONE}. */
    int decision(int group, int stop) {
        return decisions[group][stop];
    }
}
