package io.epiloop.scenario.internal.network;

/**
 * Where a network's counts lie among its slots, counted from the first: the totals, each group's counts, and each layer's infections.
 *
 * @param groups 0 if the model names none, and likewise the layers
 * @param hasAllTallies false if it has no hospital, no vaccination, and no named group or layer
 */
public record CensusLayout(int groups, int layers, boolean hasAllTallies) {
    public static final int TALLIES = Tally.values().length;

    public int totals() {
        return hasAllTallies ? TALLIES : Tally.TESTS.ordinal() + 1;
    }

    public int of(Tally tally, int group) {
        return TALLIES * (1 + group) + tally.ordinal();
    }

    public int infectionsIn(int layer) {
        return TALLIES * (1 + groups) + layer;
    }

    public int size() {
        return totals() + TALLIES * groups + layers;
    }
}
