package io.epiloop.scenario.internal.network;

import io.epiloop.scenario.NetworkModel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How the graph of a layer is made. Equal wirings of one {@link Demography} give equal graphs. Groups are given by their numbers. */
public sealed interface Wiring {
    /** The groups whose people are members; empty for all. */
    default List<Integer> who() {
        return List.of();
    }

    /** About how many neighbours a member has in memory. */
    double degree();

    /** As far as the released records can say it. */
    default NetworkModel.GraphSpec released() {
        if (this instanceof Plain plain) {
            return plain.graph();
        }
        ContactFile file = this instanceof FromFile wiring ? wiring.file() : null;
        return new NetworkModel.GraphSpec.FromFile(file == null ? null : file.edges());
    }

    /** A graph of the released kinds, over the members in the order of their numbers. */
    record Plain(List<Integer> who, NetworkModel.GraphSpec graph) implements Wiring {
        @Override
        public double degree() {
            if (graph instanceof NetworkModel.GraphSpec.SmallWorld grid) {
                return 2.0 * grid.radius() * (grid.radius() + 1) + 2.0 * grid.longRange();
            }
            if (graph instanceof NetworkModel.GraphSpec.PoissonDegrees poisson) {
                return poisson.degree();
            }
            return graph instanceof NetworkModel.GraphSpec.Regular regular ? regular.degree() : 0;
        }
    }

    /**
     * Households, classes or workplaces: complete graphs whose sizes are drawn independently.
     *
     * @param shares of the clusters that have each size
     * @param heads each cluster gets one member of these groups, while they last
     * @param byGroup whether each group has clusters of its own
     */
    record Clusters(
            List<Integer> who,
            List<Integer> sizes,
            List<Double> shares,
            List<Integer> heads,
            boolean byGroup,
            long seed)
            implements Wiring {
        @Override
        public double degree() {
            return 3;
        }
    }

    /** Random edges between groups. The contacts go row by row: what one person of each member group has with all of each member group */
    record Mixing(List<Integer> who, List<Double> contacts, double degree, long seed, List<String> notes)
            implements Wiring {
        /** The contacts a day of all people in one member group with those in another. A matrix from a survey gives two figures, and this is their mean. */
        public double between(int one, int other, Demography demography) {
            int first = demography.sizes().get(who.get(one));
            int second = demography.sizes().get(who.get(other));
            return first == 0 || second == 0
                    ? 0
                    : (first * contacts.get(one * who.size() + other) + second * contacts.get(other * who.size() + one))
                            / 2;
        }

        public double contactsPerDay(Demography demography) {
            double sum = 0;
            for (int cell = 0; cell < contacts.size(); cell++) {
                sum += between(cell / who.size(), cell % who.size(), demography);
            }
            return sum / demography.size(who);
        }
    }

    /**
     * The graph of a file.
     *
     * @param file null if it was not opened
     * @param isOneOfSeveral whether the file has a column of layers, so that only people with an edge are members
     * @param replay null if the contacts are summed into weights
     */
    record FromFile(
            @Nullable ContactFile file,
            boolean isOneOfSeveral,
            @Nullable Replay replay) implements Wiring {
        @Override
        public double degree() {
            return 0;
        }
    }

    /** Day 0 begins at {@code firstDay} on the file's clock, and its contacts come again after each period. */
    record Replay(double unitsPerDay, double firstDay, int periodDays) {
        public double day(double time) {
            return time / unitsPerDay - firstDay;
        }
    }
}
