package io.epiloop.engine.internal.compartment.sparse;

import java.util.Arrays;

/** A set of nodes that are taken by rising rank, and within a rank in the order in which they came. */
final class NodeQueue {
    static final int NONE = -1;
    private static final int ABSENT = -2;

    private final int[] ranks;
    private final int[] next;
    private final int[] first;
    private final int[] last;
    private int lowestRank;
    private int size;

    NodeQueue(int[] ranks) {
        this.ranks = ranks;
        next = new int[ranks.length];
        first = new int[Arrays.stream(ranks).max().orElse(0) + 1];
        last = new int[first.length];
        Arrays.fill(next, ABSENT);
        Arrays.fill(first, NONE);
    }

    boolean isEmpty() {
        return size == 0;
    }

    void add(int node) {
        if (next[node] == ABSENT) {
            int rank = ranks[node];
            next[node] = NONE;
            if (first[rank] == NONE) {
                first[rank] = node;
            } else {
                next[last[rank]] = node;
            }
            last[rank] = node;
            lowestRank = size++ == 0 ? rank : Math.min(lowestRank, rank);
        }
    }

    /** Takes out the next node, or gives {@link #NONE}. */
    int poll() {
        if (size == 0) {
            return NONE;
        }
        while (first[lowestRank] == NONE) {
            lowestRank++;
        }
        int node = first[lowestRank];
        first[lowestRank] = next[node];
        next[node] = ABSENT;
        size--;
        return node;
    }

    void clear() {
        while (size > 0) {
            poll();
        }
    }
}
