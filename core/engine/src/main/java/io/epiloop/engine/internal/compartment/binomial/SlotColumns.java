package io.epiloop.engine.internal.compartment.binomial;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.scenario.Limits;
import java.util.Arrays;

/** Copies some slots between replicates and their lanes. */
final class SlotColumns {
    /** So many slots of all lanes are copied together, which keeps both sides in the cache. */
    private static final int AT_A_TIME = 32;

    private final int[] slots;
    private final int[] columns;

    SlotColumns(int[] slots, ColumnLayout layout) {
        this.slots = slots;
        this.columns = Arrays.stream(slots).map(layout::ofSlot).toArray();
    }

    /** For the first {@code count} of the lanes listed. */
    void load(CompartmentReplicate[] replicates, int[] lanes, int count, double[] cells) {
        for (int first = 0; count > 0 && first < slots.length; first += AT_A_TIME) {
            int end = Math.min(slots.length, first + AT_A_TIME);
            for (int i = 0; i < count; i++) {
                load(replicates[lanes[i]].slots(), lanes[i], first, end, cells);
            }
        }
    }

    private void load(double[] from, int lane, int first, int end, double[] cells) {
        for (int i = first; i < end; i++) {
            cells[columns[i] + lane] = from[slots[i]];
        }
    }

    /** Returns a lane in which a value has passed the limit on counts, or −1. */
    int store(CompartmentReplicate[] replicates, int[] lanes, int count, double[] cells) {
        for (int first = 0; count > 0 && first < slots.length; first += AT_A_TIME) {
            int end = Math.min(slots.length, first + AT_A_TIME);
            for (int i = 0; i < count; i++) {
                if (!store(replicates[lanes[i]].slots(), lanes[i], first, end, cells)) {
                    return lanes[i];
                }
            }
        }
        return -1;
    }

    private boolean store(double[] to, int lane, int first, int end, double[] cells) {
        for (int i = first; i < end; i++) {
            double value = cells[columns[i] + lane];
            if (value > Limits.COUNT) {
                return false;
            }
            to[slots[i]] = value;
        }
        return true;
    }
}
