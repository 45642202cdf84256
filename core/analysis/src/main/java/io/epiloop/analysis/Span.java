package io.epiloop.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The replicates [first, first + count), and the rule for when their summaries merge.
 *
 * <p>Merges follow one fixed tree over the replicate indices. Its leaves are blocks of 512, which are exact however
 * batches cut them up; above those, each node joins two equal halves. A node is therefore a pure function of its
 * replicates, whatever the batch size or the order of arrival.
 */
public record Span(int first, int count) {
    public static final int BLOCK = 512;

    int end() {
        return first + count;
    }

    boolean contains(Span other) {
        return other.first >= first && other.end() <= end();
    }

    /** A node of the tree that two or more of these spans, which are in order and do not overlap, fill exactly. */
    static Optional<Span> nextMerge(List<Span> spans) {
        for (int i = 0; i < spans.size() - 1; i++) {
            Span start = spans.get(i);
            Span node = new Span(start.first, start.count < BLOCK ? BLOCK : 2 * start.count);
            int end = start.first;
            for (int k = i; k < spans.size() && spans.get(k).first == end && end < node.end(); k++) {
                // Halves merge only when both are whole nodes.
                if (node.count > BLOCK && spans.get(k).count != start.count) {
                    break;
                }
                end = spans.get(k).end();
            }
            if (node.first % node.count == 0 && end == node.end()) {
                return Optional.of(node);
            }
        }
        return Optional.empty();
    }

    /** This span cut into the largest nodes, with a part of a block at either end if need be. */
    List<Span> nodes() {
        List<Span> nodes = new ArrayList<>();
        for (int from = first; from < end(); from = nodes.get(nodes.size() - 1).end()) {
            int largest = Integer.lowestOneBit(from | Integer.highestOneBit(end() - from));
            nodes.add(new Span(from, Math.max(largest, Math.min(end() - from, BLOCK - from % BLOCK))));
        }
        return nodes;
    }

    /** This span cut at the multiples of a size. */
    public List<Span> cut(int size) {
        List<Span> parts = new ArrayList<>();
        for (int from = first; from < end(); from = (from / size + 1) * size) {
            parts.add(new Span(from, Math.min(end(), (from / size + 1) * size) - from));
        }
        return parts;
    }
}
