package io.epiloop.engine.internal.loop;

import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Variant;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Replicates of a fitted past that record nothing, and are resampled as they go. A particle takes the same course as a replicate of
 * an ensemble with its parameters and keys, bit for bit. A set belongs to one thread.
 */
public interface Particles {
    /** What a schedule has done in the past. It is the same for all particles. */
    record LeverMove(double day, Variant.Lever lever, double value) {}

    /**
     * Resamples the particles, gives them fresh random streams, and runs them on to a day. They pause after its events, and before its
     * levers move.
     *
     * @param ancestors the position whose copy each particle becomes; it has the same parameters, and is its own on the first call
     * @param keys what each particle's random numbers follow from
     */
    void advance(int[] ancestors, long[] keys, double day);

    /** One slot of each particle. The array may be longer than that, and lasts until the next advance. */
    double[] column(int slot);

    /** The key of one particle of a filter on the way to one row of the data. Row −1 is day 0 itself. */
    static long key(long filter, int row, int particle) {
        return SplitMix.key(SplitMix.key(filter, row + 2L), particle + 2L);
    }

    /**
     * Whether its streams are renewed at each row. A network is never resampled, and keeps those of day 0, because its past contacts
     * are hashes of them.
     */
    static boolean renewAtRows(Variant past) {
        return past.model() instanceof CompartmentModel;
    }

    /** Tells states apart, whatever else the model records: the logarithms of the counts, each weighted by its position. */
    static double checksum(Variant past, IntToDoubleFunction slots) {
        double sum = 0;
        int position = 0;
        int[] counts = past.model() instanceof NetworkModel network
                ? IntStream.range(network.firstSlot(), network.slotCount()).toArray()
                : ((CompartmentModel) past.model())
                        .compartments().stream()
                                .flatMapToInt(each -> IntStream.range(each.slot(), each.slot() + each.stages()))
                                .toArray();
        for (int slot : counts) {
            sum += Math.sqrt(++position) * StrictMath.log1p(Math.abs(slots.applyAsDouble(slot)));
        }
        return sum;
    }
}
