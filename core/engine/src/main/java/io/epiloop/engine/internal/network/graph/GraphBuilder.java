package io.epiloop.engine.internal.network.graph;

import io.epiloop.engine.random.SplitMix;
import io.epiloop.engine.random.Xoshiro;
import io.epiloop.scenario.NetworkModel.GraphSpec;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Generates graphs, and keeps the last few, so that the batches and variants of a run share one. */
public final class GraphBuilder {
    private static final int MOST_KEPT = 4;

    private record Key(int people, GraphSpec spec) {}

    private static final Map<Key, SoftReference<ContactGraph>> RECENT = new LinkedHashMap<>();

    private GraphBuilder() {}

    public static synchronized ContactGraph of(int people, GraphSpec spec) {
        Key key = new Key(people, spec);
        ContactGraph graph =
                Optional.ofNullable(RECENT.remove(key)).map(SoftReference::get).orElseGet(() -> build(people, spec));
        RECENT.put(key, new SoftReference<>(graph));
        if (RECENT.size() > MOST_KEPT) {
            RECENT.remove(RECENT.keySet().iterator().next());
        }
        return graph;
    }

    private static ContactGraph build(int people, GraphSpec spec) {
        if (spec instanceof GraphSpec.Regular regular) {
            return ContactGraph.of(people, pairedStubs(people, regular.degree(), stream(regular.seed())));
        }
        if (spec instanceof GraphSpec.PoissonDegrees random) {
            return ContactGraph.of(people, independentEdges(people, random.degree(), stream(random.seed())));
        }
        if (spec instanceof GraphSpec.SmallWorld world) {
            return ContactGraph.of(people, new SmallWorld(people, world, stream(world.seed())).ends());
        }
        return ContactGraph.of(
                people,
                Objects.requireNonNull(
                        ((GraphSpec.FromFile) spec).edges(), "the scenario was read without its datasets"));
    }

    private static SplitMix stream(long seed) {
        return new SplitMix().at(Xoshiro.stream(seed, 0, Xoshiro.Purpose.GRAPH).next());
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
