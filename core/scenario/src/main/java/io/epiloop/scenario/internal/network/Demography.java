package io.epiloop.scenario.internal.network;

import java.util.Arrays;
import java.util.List;

/**
 * Who the people are.
 *
 * @param sizes of the groups; the seed deals the people out to them, unless the roster has a list of people
 */
public record Demography(List<Integer> sizes, long seed, Roster roster) {
    /** A group's number takes one byte. */
    public static final int MOST_GROUPS = 100;

    public int population() {
        return size(List.of());
    }

    /** Of these groups together; of all if there are none. */
    public int size(List<Integer> groups) {
        return groups.isEmpty()
                ? sizes.stream().mapToInt(size -> size).sum()
                : groups.stream().mapToInt(sizes::get).sum();
    }

    /** Whole numbers in proportion to the shares. Each running total is rounded, so none is off by more than 1. */
    public static List<Integer> apportion(int total, double[] shares) {
        double sum = Arrays.stream(shares).sum();
        double running = 0;
        int dealt = 0;
        Integer[] counts = new Integer[shares.length];
        for (int i = 0; i < shares.length; i++) {
            running += shares[i];
            counts[i] = (int) Math.round(total * (running / sum)) - dealt;
            dealt += counts[i];
        }
        return List.of(counts);
    }
}
