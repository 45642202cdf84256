package io.epiloop.engine.internal.network;

import io.epiloop.scenario.NetworkModel;
import java.util.Arrays;

/** The people whom tonight's response has reached already. Emptying it costs as much as filling it did, and it serves a whole batch. */
public final class TracedTonight {
    private final long[] bits;
    private int[] marked = new int[64];
    private int count;

    TracedTonight(NetworkModel model) {
        bits = new long[model.response().kind() == NetworkModel.Kind.NONE ? 0 : model.population() / 64 + 1];
    }

    public void clear() {
        while (count > 0) {
            bits[marked[--count] >> 6] = 0;
        }
    }

    public boolean has(int person) {
        return (bits[person >> 6] & (1L << person)) != 0;
    }

    public void add(int person) {
        bits[person >> 6] |= 1L << person;
        marked = count < marked.length ? marked : Arrays.copyOf(marked, 2 * count);
        marked[count++] = person;
    }
}
