package io.epiloop.engine.internal.network.graph;

import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.NetworkModel.GraphSpec;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Kleinberg's geographic small world ("The small-world phenomenon: an algorithmic perspective", 2000). People fill a
 * square grid row by row, and distances are counted along its lines.
 */
public final class SmallWorld {
    private static final int OUTSIDE = -1;

    /** Someone in the middle of a tiny grid may have nobody beyond the radius. */
    private static final int MOST_TRIES = 1000;

    private final int people;
    private final int side;
    private final GraphSpec.SmallWorld spec;
    private final SplitMix random;

    /** Running sums, by distance, of the chances of a long link. There are 4d places at distance d. */
    private final double[] reach;

    public SmallWorld(int people, GraphSpec.SmallWorld spec, SplitMix random) {
        this.people = people;
        this.side = (int) Math.ceil(Math.sqrt(people));
        this.spec = spec;
        this.random = random;
        this.reach = new double[2 * side];
        for (int d = spec.radius() + 1; d < reach.length; d++) {
            reach[d] = reach[d - 1] + StrictMath.pow(d, 1 - spec.exponent());
        }
    }

    public int[] ends() {
        IntStream.Builder ends = IntStream.builder();
        for (int person = 0; person < people; person++) {
            for (int distance = 1; distance <= spec.radius(); distance++) {
                for (int place = 0; place < 4 * distance; place++) {
                    int other = at(person, distance, place);
                    if (other > person) {
                        ends.add(person).add(other);
                    }
                }
            }
            for (int link = 0; link < spec.longRange(); link++) {
                ends.add(person).add(distant(person));
            }
        }
        return ends.build().toArray();
    }

    private int distant(int person) {
        for (int tries = 0; tries < MOST_TRIES; tries++) {
            int found = Arrays.binarySearch(reach, random.uniform() * reach[reach.length - 1]);
            int distance = Math.max(1, found >= 0 ? found : -found - 1);
            int other = at(person, distance, random.below(4 * distance));
            if (other != OUTSIDE) {
                return other;
            }
        }
        return person;
    }

    /** Who lives at one of the places at a distance, counted round the four sides of their diamond. */
    private int at(int person, int distance, int place) {
        int along = place % distance;
        int[] steps = {distance - along, -along, along - distance, along};
        int x = person % side + steps[place / distance];
        int y = person / side + steps[(place / distance + 3) % 4];
        return x >= 0 && x < side && y >= 0 && y * side + x < people ? y * side + x : OUTSIDE;
    }
}
