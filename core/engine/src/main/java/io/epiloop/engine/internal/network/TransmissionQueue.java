package io.epiloop.engine.internal.network;

import java.util.Arrays;
import java.util.Objects;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The attempts to infect that are still to come. They wait unsorted in a list for each day, and only today's are put in
 * order: by time, to 2^−32 of a day, and then as they were added.
 */
final class TransmissionQueue {
    /** One day's attempts. */
    private static final class Page {
        double[] times = new double[8];
        long[] pairs = new long[8];
        int size;
    }

    private static final Page BLANK = new Page();
    private static final int INDEX_BITS = 31;
    private static final int PERSON_BITS = 28;

    private final @Nullable Page[] pages;

    /** Those added for today after it began. */
    private final PriorityQueue<Long> late = new PriorityQueue<>();

    private int today = -1;
    private Page page = BLANK;
    private long[] order = new long[0];
    private int ordered;
    private int next;
    private int current;
    private int listedUntil;

    TransmissionQueue(int days) {
        pages = new Page[days];
    }

    /** Between two days, when all that is left is on the pages of the days to come. */
    TransmissionQueue copy() {
        TransmissionQueue copy = new TransmissionQueue(pages.length);
        copy.today = today;
        for (int day = today + 1; day < pages.length; day++) {
            Page original = pages[day];
            if (original != null) {
                Page page = new Page();
                page.times = original.times.clone();
                page.pairs = original.pairs.clone();
                page.size = original.size;
                copy.pages[day] = page;
            }
        }
        return copy;
    }

    void add(double time, int source, int target, int layer) {
        int day = (int) time;
        Page to = pages[day];
        if (to == null) {
            to = pages[day] = new Page();
        }
        if (to.size == to.times.length) {
            to.times = Arrays.copyOf(to.times, 2 * to.size);
            to.pairs = Arrays.copyOf(to.pairs, 2 * to.size);
        }
        to.times[to.size] = time;
        to.pairs[to.size] = RandomKeys.pair(source | (layer << PERSON_BITS), target);
        if (day == today) {
            page = to;
            late.add(rank(to.size));
        }
        to.size++;
    }

    /** Leaves out the attempts on people who are no longer susceptible, which in a large epidemic are most. */
    void open(int day, People people) {
        if (today >= 0) {
            pages[today] = null;
        }
        today = day;
        page = Objects.requireNonNullElse(pages[day], BLANK);
        order = order.length < page.size ? new long[2 * page.size] : order;
        ordered = 0;
        next = 0;
        listedUntil = 0;
        for (int i = 0; i < page.size; i++) {
            if (people.isSusceptible((int) page.pairs[i])) {
                order[ordered++] = rank(i);
            }
        }
        Arrays.sort(order, 0, ordered);
    }

    /** Once those that it listed before are over: lists the people in the next attempts. Returns their number. */
    int upcoming(int[] ids) {
        int count = 0;
        if (next >= listedUntil) {
            listedUntil = Math.min(ordered, next + ids.length / 2);
            for (int i = next; i < listedUntil; i++) {
                long pair = page.pairs[(int) (order[i] & Integer.MAX_VALUE)];
                ids[count++] = (int) (pair >> 32) & ((1 << PERSON_BITS) - 1);
                ids[count++] = (int) pair;
            }
        }
        return count;
    }

    /** Moves to today's next attempt, if there is one before the time. */
    boolean advance(double before) {
        boolean isLate = !late.isEmpty() && (next == ordered || late.element() < order[next]);
        if (!isLate && next == ordered) {
            return false;
        }
        current = (int) ((isLate ? late.element() : order[next]) & Integer.MAX_VALUE);
        if (time() >= before) {
            return false;
        }
        if (isLate) {
            late.remove();
        } else {
            next++;
        }
        return true;
    }

    double time() {
        return page.times[current];
    }

    int source() {
        return (int) (page.pairs[current] >> 32) & ((1 << PERSON_BITS) - 1);
    }

    int layer() {
        return (int) (page.pairs[current] >>> (32 + PERSON_BITS));
    }

    int target() {
        return (int) page.pairs[current];
    }

    private long rank(int index) {
        return ((long) ((page.times[index] - today) * 0x1p32) << INDEX_BITS) | index;
    }
}
