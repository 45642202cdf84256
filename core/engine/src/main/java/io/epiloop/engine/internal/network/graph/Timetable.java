package io.epiloop.engine.internal.network.graph;

import io.epiloop.scenario.internal.network.ContactFile;
import io.epiloop.scenario.internal.network.Wiring;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Each person's measured contacts, in the order of their times. They come again after each period. A person's contacts are numbered
 * from 0 through all periods.
 */
public final class Timetable {
    private final int periodDays;
    private final int[] starts;
    private final int[] others;
    private final double[] times;

    /** A contact that a file lists twice, or from both sides, counts once. */
    Timetable(ContactFile.Meetings meetings, Wiring.Replay replay, int[] numbers, int people) {
        periodDays = replay.periodDays();
        int[] ones =
                Arrays.stream(meetings.one()).map(person -> numbers[person]).toArray();
        int[] twos =
                Arrays.stream(meetings.other()).map(person -> numbers[person]).toArray();
        Comparator<Integer> order = Comparator.<Integer>comparingDouble(line -> meetings.times()[line])
                .thenComparingInt(line -> Math.min(ones[line], twos[line]))
                .thenComparingInt(line -> Math.max(ones[line], twos[line]));
        List<Integer> sorted =
                IntStream.range(0, ones.length).boxed().sorted(order).toList();
        int[] lines = IntStream.range(0, sorted.size())
                .filter(i -> i == 0 || order.compare(sorted.get(i - 1), sorted.get(i)) != 0)
                .map(sorted::get)
                .toArray();
        starts = new int[people + 1];
        for (int line : lines) {
            starts[ones[line]]++;
            starts[twos[line]]++;
        }
        Arrays.parallelPrefix(starts, Integer::sum);
        others = new int[2 * lines.length];
        times = new double[others.length];
        for (int i = lines.length - 1; i >= 0; i--) {
            double day = replay.day(meetings.times()[lines[i]]);
            put(ones[lines[i]], twos[lines[i]], day);
            put(twos[lines[i]], ones[lines[i]], day);
        }
    }

    private void put(int person, int other, double day) {
        others[--starts[person]] = other;
        times[starts[person]] = day;
    }

    public int contactsInAPeriod(int person) {
        return starts[person + 1] - starts[person];
    }

    /** The number of a person's first contact at or after a time. The person must have contacts. */
    public long firstFrom(int person, double time) {
        long low = Math.max(0, (long) (time / periodDays) - 1) * contactsInAPeriod(person);
        long high = low + 3L * contactsInAPeriod(person);
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (time(person, middle) < time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    public double time(int person, long contact) {
        long periods = contact / contactsInAPeriod(person);
        return (double) (periods * periodDays) + times[place(person, contact)];
    }

    public int other(int person, long contact) {
        return others[place(person, contact)];
    }

    private int place(int person, long contact) {
        return starts[person] + (int) (contact % contactsInAPeriod(person));
    }
}
