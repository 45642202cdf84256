package io.epiloop.engine.internal.network.graph;

import io.epiloop.engine.random.SplitMix;
import io.epiloop.engine.random.Xoshiro;
import io.epiloop.scenario.EdgeList;
import io.epiloop.scenario.NetworkModel.GraphSpec;
import io.epiloop.scenario.internal.network.Demography;
import io.epiloop.scenario.internal.network.Wiring;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Generates the graph of a layer. */
final class GraphBuilder {
    private GraphBuilder() {}

    static ContactGraph build(Wiring wiring, Residents residents) {
        int people = residents.population();
        if (wiring instanceof Wiring.Clusters clusters) {
            return ClusterBuilder.build(clusters, residents, stream(clusters.seed()));
        }
        if (wiring instanceof Wiring.Mixing mixing) {
            return ContactGraph.of(people, mixed(mixing, residents, stream(mixing.seed())));
        }
        if (wiring.released() instanceof GraphSpec.FromFile file) {
            EdgeList edges = Objects.requireNonNull(file.edges(), "the scenario was read without its datasets");
            return ContactGraph.of(
                    people, wiring instanceof Wiring.FromFile own ? renumbered(edges, residents.numbers(own)) : edges);
        }
        int[] ends = ends(residents.demography().size(wiring.who()), wiring.released());
        if (!wiring.who().isEmpty()) {
            int[] members = residents.members(wiring.who());
            Arrays.sort(members);
            Arrays.setAll(ends, i -> members[ends[i]]);
        }
        return ContactGraph.of(people, ends);
    }

    private static int[] ends(int people, GraphSpec spec) {
        if (spec instanceof GraphSpec.Regular regular) {
            return pairedStubs(people, regular.degree(), stream(regular.seed()));
        }
        if (spec instanceof GraphSpec.PoissonDegrees random) {
            return independentEdges(people, random.degree(), stream(random.seed()));
        }
        GraphSpec.SmallWorld world = (GraphSpec.SmallWorld) spec;
        return new SmallWorld(people, world, stream(world.seed())).ends();
    }

    private static EdgeList renumbered(EdgeList edges, int[] numbers) {
        return new EdgeList(
                edges.people(),
                Arrays.stream(edges.from()).map(person -> numbers[person]).toArray(),
                Arrays.stream(edges.to()).map(person -> numbers[person]).toArray(),
                edges.weights(),
                edges.notes());
    }

    static SplitMix stream(long seed) {
        return new SplitMix().at(Xoshiro.stream(seed, 0, Xoshiro.Purpose.GRAPH).next());
    }

    static int[] shuffled(int[] people, SplitMix random) {
        for (int i = 1; i < people.length; i++) {
            int place = random.below(i + 1);
            int person = people[i];
            people[i] = people[place];
            people[place] = person;
        }
        return people;
    }

    /** Each pair of groups gets its share of the edges, and each end is a random member. */
    private static int[] mixed(Wiring.Mixing mixing, Residents residents, SplitMix random) {
        Demography demography = residents.demography();
        int size = mixing.who().size();
        int edges = (int) Math.round(mixing.degree() * demography.size(mixing.who()) / 2);
        List<Integer> counts = Demography.apportion(
                edges,
                IntStream.range(0, size * size)
                        .mapToDouble(cell -> mixing.between(cell / size, cell % size, demography))
                        .toArray());
        int[] ends = new int[2 * counts.stream().mapToInt(count -> count).sum()];
        int filled = 0;
        for (int cell = 0; cell < counts.size(); cell++) {
            int[] ones = residents.members(mixing.who().get(cell / size));
            int[] others = residents.members(mixing.who().get(cell % size));
            for (int edge = counts.get(cell); edge > 0; edge--) {
                ends[filled++] = ones[random.below(ones.length)];
                ends[filled++] = others[random.below(others.length)];
            }
        }
        return ends;
    }

    /** The configuration model. If the number of stubs is odd, one stays unpaired. */
    private static int[] pairedStubs(int people, int degree, SplitMix random) {
        int[] stubs = new int[people * degree];
        for (int i = 0; i < stubs.length; i++) {
            int place = random.below(i + 1);
            stubs[i] = stubs[place];
            stubs[place] = i / degree;
        }
        return stubs.length % 2 == 0 ? stubs : Arrays.copyOf(stubs, stubs.length - 1);
    }

    /** G(n, p), skipping geometrically from edge to edge (Batagelj and Brandes, 2005). */
    private static int[] independentEdges(int people, double degree, SplitMix random) {
        double hazard = -StrictMath.log1p(-Math.min(1, degree / (people - 1)));
        IntStream.Builder ends = IntStream.builder();
        int person = 1;
        for (double other = Math.floor(random.exponential() / hazard);
                ;
                other += 1 + Math.floor(random.exponential() / hazard)) {
            for (; person < people && other >= person; person++) {
                other -= person;
            }
            if (person == people) {
                return ends.build().toArray();
            }
            ends.add(person).add((int) other);
        }
    }
}
