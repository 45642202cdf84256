package io.epiloop.engine.internal.network.graph;

import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.internal.network.Wiring;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Deals people out to households, classes or workplaces. The last cluster takes those who are left, and so may be smaller. */
final class ClusterBuilder {
    private ClusterBuilder() {}

    static ContactGraph build(Wiring.Clusters spec, Residents residents, SplitMix random) {
        List<Integer> who = spec.who().isEmpty()
                ? IntStream.range(0, residents.demography().sizes().size())
                        .boxed()
                        .toList()
                : spec.who();
        int[] members = new int[residents.demography().size(who)];
        IntStream.Builder ends = IntStream.builder();
        int first = 0;
        for (List<Integer> pool : spec.byGroup() ? who.stream().map(List::of).toList() : List.of(who)) {
            int[] sizes = sizes(spec, residents.demography().size(pool), random);
            int[] people = inOrder(pool, spec.heads(), sizes.length, residents, random);
            int next = sizes.length;
            for (int cluster = 0; cluster < sizes.length; cluster++) {
                members[first] = people[cluster];
                System.arraycopy(people, next, members, first + 1, sizes[cluster] - 1);
                next += sizes[cluster] - 1;
                first += sizes[cluster];
                ends.add(first);
            }
        }
        return ContactGraph.ofClusters(
                residents.population(), members, ends.build().toArray());
    }

    private static int[] sizes(Wiring.Clusters spec, int people, SplitMix random) {
        double[] sums = new double[spec.shares().size()];
        Arrays.setAll(sums, i -> spec.shares().get(i) + (i == 0 ? 0 : sums[i - 1]));
        IntStream.Builder sizes = IntStream.builder();
        for (int left = people; left > 0; ) {
            double target = random.uniform() * sums[sums.length - 1];
            int kind = 0;
            while (sums[kind] < target) {
                kind++;
            }
            sizes.add(Math.min(left, spec.sizes().get(kind)));
            left -= spec.sizes().get(kind);
        }
        return sizes.build().toArray();
    }

    /** The first person of each cluster, and then all others in random order. */
    private static int[] inOrder(
            List<Integer> pool, List<Integer> heads, int clusters, Residents residents, SplitMix random) {
        if (heads.isEmpty()) {
            return GraphBuilder.shuffled(residents.members(pool), random);
        }
        List<Integer> rest =
                pool.stream().filter(group -> !heads.contains(group)).toList();
        int[] people = IntStream.concat(
                        Arrays.stream(GraphBuilder.shuffled(residents.members(heads), random)),
                        Arrays.stream(GraphBuilder.shuffled(residents.members(rest), random)))
                .toArray();
        int[] others = GraphBuilder.shuffled(Arrays.copyOfRange(people, clusters, people.length), random);
        System.arraycopy(others, 0, people, clusters, others.length);
        return people;
    }
}
