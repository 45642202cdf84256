package io.epiloop.engine.internal.network.graph;

import io.epiloop.scenario.internal.network.Demography;
import io.epiloop.scenario.internal.network.PeopleFile;
import io.epiloop.scenario.internal.network.Wiring;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Who is in which group. It never changes. */
public final class Residents {
    private final Demography demography;
    private final int population;

    /** Empty if there is only one group. */
    private final byte[] groups;

    private final int[][] members;

    Residents(Demography demography) {
        this.demography = demography;
        this.population = demography.population();
        List<Integer> sizes = demography.sizes();
        PeopleFile file = demography.roster().people();
        groups = sizes.size() == 1 ? new byte[0] : file != null ? file.groups() : dealt(demography);
        members = sizes.stream()
                .map(size -> new int[groups.length == 0 ? 0 : size])
                .toArray(int[][]::new);
        int[] filled = new int[members.length];
        for (int person = 0; person < groups.length; person++) {
            members[groups[person]][filled[groups[person]]++] = person;
        }
    }

    /** At random, because a grid or a file has neighbours with near numbers. */
    private static byte[] dealt(Demography demography) {
        int[] order = GraphBuilder.shuffled(
                IntStream.range(0, demography.population()).toArray(), GraphBuilder.stream(~demography.seed()));
        byte[] groups = new byte[order.length];
        int next = 0;
        for (int group = 0; group < demography.sizes().size(); group++) {
            for (int end = next + demography.sizes().get(group); next < end; next++) {
                groups[order[next]] = (byte) group;
            }
        }
        return groups;
    }

    Demography demography() {
        return demography;
    }

    public int population() {
        return population;
    }

    public int groupOf(int person) {
        return groups.length == 0 ? 0 : groups[person];
    }

    public int size(int group) {
        return groups.length == 0 ? population : members[group].length;
    }

    public int member(int group, int position) {
        return groups.length == 0 ? position : members[group][position];
    }

    /** For reading only. */
    int[] members(int group) {
        return groups.length == 0 ? IntStream.range(0, population).toArray() : members[group];
    }

    /** A new array. */
    int[] members(List<Integer> some) {
        return some.stream()
                .flatMapToInt(group -> Arrays.stream(members(group)))
                .toArray();
    }

    /** Each of a file's people, by their number among all. */
    int[] numbers(Wiring.FromFile wiring) {
        return demography.roster().numbers(Objects.requireNonNull(wiring.file()).ids());
    }
}
