package io.epiloop.engine.internal.network.graph;

import io.epiloop.scenario.EdgeList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An undirected graph that never changes, as each person's sorted neighbours in one array. An edge has a position at each of its ends.
 *
 * <p>A graph of clusters lists each cluster once. Its members all share that list, and so each stands among their own neighbours.
 */
public final class ContactGraph {
    private final int[] starts;
    private final int[] neighbours;

    /** Each person's running sums of weights; null if all edges count alike. */
    private final double @Nullable [] sums;

    /** 1 for a graph of clusters, whose starts hold each person's end as well. Otherwise 0. */
    private final int self;

    private ContactGraph(int[] starts, int[] neighbours, double @Nullable [] sums) {
        this(starts, neighbours, sums, 0);
    }

    private ContactGraph(int[] starts, int[] neighbours, double @Nullable [] sums, int self) {
        this.self = self;
        this.starts = starts;
        this.neighbours = neighbours;
        this.sums = sums;
    }

    /** From the ends of edges, two by two. Loops and repeats are dropped. */
    static ContactGraph of(int people, int[] ends) {
        int[] starts = new int[people + 1];
        for (int end : ends) {
            starts[end]++;
        }
        Arrays.parallelPrefix(starts, Integer::sum);
        int[] neighbours = new int[ends.length];
        for (int i = 0; i < ends.length; i++) {
            neighbours[--starts[ends[i]]] = ends[i ^ 1];
        }
        int kept = 0;
        for (int person = 0; person < people; person++) {
            int from = starts[person];
            starts[person] = kept;
            Arrays.sort(neighbours, from, starts[person + 1]);
            for (int i = from; i < starts[person + 1]; i++) {
                if (neighbours[i] != person && (kept == starts[person] || neighbours[i] != neighbours[kept - 1])) {
                    neighbours[kept++] = neighbours[i];
                }
            }
        }
        starts[people] = kept;
        return new ContactGraph(starts, neighbours, null);
    }

    /** The members lie cluster by cluster, and each cluster ends before one of these positions. */
    static ContactGraph ofClusters(int people, int[] members, int[] ends) {
        int[] spans = new int[2 * people];
        int first = 0;
        for (int end : ends) {
            for (int i = first; i < end; i++) {
                spans[2 * members[i]] = first;
                spans[2 * members[i] + 1] = end;
            }
            first = end;
        }
        return new ContactGraph(spans, members, null, 1);
    }

    static ContactGraph of(int people, EdgeList edges) {
        ContactGraph plain = of(
                people,
                IntStream.range(0, 2 * edges.from().length)
                        .map(i -> (i % 2 == 0 ? edges.from() : edges.to())[i / 2])
                        .toArray());
        if (Arrays.stream(edges.weights()).allMatch(weight -> weight == 1)) {
            return plain;
        }
        double[] sums = new double[plain.neighbours.length];
        for (int i = 0; i < edges.from().length; i++) {
            sums[plain.edge(edges.from()[i], edges.to()[i])] = edges.weights()[i];
            sums[plain.edge(edges.to()[i], edges.from()[i])] = edges.weights()[i];
        }
        for (int person = 0; person < people; person++) {
            for (int edge = plain.first(person) + 1; edge < plain.end(person); edge++) {
                sums[edge] += sums[edge - 1];
            }
        }
        return new ContactGraph(plain.starts, plain.neighbours, sums);
    }

    public int people() {
        return self == 1 ? starts.length / 2 : starts.length - 1;
    }

    public int first(int person) {
        return starts[person << self];
    }

    public int end(int person) {
        return starts[(person << self) + 1];
    }

    public int neighbour(int edge) {
        return neighbours[edge];
    }

    /** Negative if the two are not neighbours. */
    int edge(int person, int other) {
        return Arrays.binarySearch(neighbours, first(person), end(person), other);
    }

    public double weight(int person, int edge) {
        return sums == null ? 1 : sums[edge] - (edge == first(person) ? 0 : sums[edge - 1]);
    }

    /** The sum of a person's weights. */
    public double strength(int person) {
        return sums == null || end(person) == first(person)
                ? Math.max(0, end(person) - first(person) - self)
                : sums[end(person) - 1];
    }

    double totalStrength() {
        double total = 0;
        for (int person = 0; person < people(); person++) {
            total += strength(person);
        }
        return total;
    }

    /** Picks a neighbour in proportion to the weights, given a uniform random number. */
    public int pick(int person, double uniform) {
        if (sums == null) {
            int picked = neighbours[first(person) + (int) (uniform * (end(person) - first(person) - self))];
            return picked == person ? neighbours[end(person) - 1] : picked;
        }
        int found = Arrays.binarySearch(sums, first(person), end(person) - 1, uniform * strength(person));
        return neighbours[found >= 0 ? found : -found - 1];
    }

    /** Reads the cache lines that hold a usual number of neighbours from a position on. */
    public int around(int edge) {
        int last = neighbours.length - 1;
        return last < 0 ? 0 : neighbours[Math.min(last, edge)] + neighbours[Math.min(last, edge + 9)];
    }
}
