package io.epiloop.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A range of replicates, [first, first + count). It also defines the order in which their summaries merge.
 *
 * <p>Merges follow one fixed tree over the replicate indices. Its leaves are blocks of 512 replicates, whose summaries are
 * exact however batches cut them up. Each higher node joins two equal halves. A node is therefore a pure function of its
 * replicates, whatever the batch size or the order of arrival.
 */
public record Span(int first, int count) {
    public static final int BLOCK = 512;

    /** The index after the last replicate. */
    public int end() {
        return first + count;
    }

    boolean contains(Span other) {
        return other.first >= first && other.end() <= end();
    }

    /** Finds a node of the tree that two or more of the spans fill exactly. The spans must be in order and must not overlap. */
    static Optional<Span> nextMerge(List<Span> spans) {
        for (int i = 0; i < spans.size() - 1; i++) {
            Span start = spans.get(i);
            Span node = new Span(start.first, start.count < BLOCK ? BLOCK : 2 * start.count);
            if (node.first % node.count != 0) {
                continue;
            }
            int end = start.first;
            for (int k = i; k < spans.size() && spans.get(k).first == end && end < node.end(); k++) {
                // Halves merge only when both are whole nodes.
                if (node.count > BLOCK && spans.get(k).count != start.count) {
                    break;
                }
                end = spans.get(k).end();
            }
            if (end == node.end()) {
                return Optional.of(node);
            }
        }
        return Optional.empty();
    }

    /** Cuts this span into the largest possible nodes of the tree. Either end may be a part of a block. */
    List<Span> nodes() {
        List<Span> nodes = new ArrayList<>();
        for (int from = first; from < end(); from = nodes.get(nodes.size() - 1).end()) {
            int largest = Integer.lowestOneBit(from | Integer.highestOneBit(end() - from));
            nodes.add(new Span(from, Math.max(largest, Math.min(end() - from, BLOCK - from % BLOCK))));
        }
        return nodes;
    }

    /** Cuts this span at the multiples of a size: [3, 10) at 4 gives [3, 4), [4, 8) and [8, 10). */
    public List<Span> cut(int size) {
        List<Span> parts = new ArrayList<>();
        for (int from = first; from < end(); from = (from / size + 1) * size) {
            parts.add(new Span(from, Math.min(end(), (from / size + 1) * size) - from));
        }
        return parts;
    }
}
