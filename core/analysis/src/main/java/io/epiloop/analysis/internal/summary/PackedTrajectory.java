package io.epiloop.analysis.internal.summary;

import static io.epiloop.analysis.internal.summary.TrajectoryPacker.DOUBLES;
import static io.epiloop.analysis.internal.summary.TrajectoryPacker.GROUP;
import static io.epiloop.analysis.internal.summary.TrajectoryPacker.IN_DICTIONARY;
import static io.epiloop.analysis.internal.summary.TrajectoryPacker.LONGS;
import static io.epiloop.analysis.internal.summary.TrajectoryPacker.UNCHANGED;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads one trajectory that {@link TrajectoryPacker} wrote, a group of days at a time. */
public final class PackedTrajectory {
    private final byte[] bytes;
    private final int days;
    private final double[] dictionary;
    private int at;
    private long lastWhole;
    private long lastPlace;
    private double last;
    private int unchangedGroups;

    private PackedTrajectory(byte[] bytes, int at, int days, double[] dictionary) {
        this.bytes = bytes;
        this.at = at;
        this.days = days;
        this.dictionary = dictionary;
    }

    public static boolean isPacked(ByteString rows) {
        return !rows.isEmpty() && rows.byteAt(0) == TrajectoryPacker.MARK;
    }

    /** A reader for each of the trajectories. */
    public static List<PackedTrajectory> allOf(ByteString packed) {
        // The spare bytes let the last changes be read with a whole long.
        byte[] bytes = new byte[packed.size() + Long.BYTES];
        packed.copyTo(bytes, 0);
        PackedTrajectory head = new PackedTrajectory(bytes, 1, 0, new double[0]);
        int days = (int) head.varint();
        double[] dictionary = new double[(int) head.varint()];
        Arrays.setAll(dictionary, place -> head.nextDouble());
        List<PackedTrajectory> all = new ArrayList<>();
        while (head.at < packed.size()) {
            int length = (int) head.varint();
            PackedTrajectory one = new PackedTrajectory(bytes, head.at, days, dictionary);
            one.lastWhole = one.signed();
            one.last = (double) one.lastWhole;
            all.add(one);
            head.at += length;
        }
        return all;
    }

    int days() {
        return days;
    }

    /** Reads the whole trajectory. */
    public double[] toArray() {
        double[] values = new double[TrajectoryPacker.paddedLength(days)];
        for (int day = 0; day < days; day += GROUP) {
            readGroup(values, day, 1);
        }
        return Arrays.copyOf(values, days);
    }

    /** Whether the last value stands through the next group. */
    boolean standsStill() {
        if (unchangedGroups == 0 && (bytes[at] & UNCHANGED) != 0) {
            unchangedGroups = (bytes[at++] & (UNCHANGED - 1)) + 1;
        }
        return unchangedGroups > 0;
    }

    /** Only if it {@link #standsStill}. */
    void skipGroup() {
        unchangedGroups--;
    }

    /** Puts the next group's values at {@code first}, {@code first + stride} and so on. */
    void readGroup(double[] into, int first, int stride) {
        if (standsStill()) {
            skipGroup();
            for (int i = 0; i < GROUP; i++) {
                into[first + i * stride] = last;
            }
            return;
        }
        int form = bytes[at++];
        if (form < IN_DICTIONARY) {
            lastWhole = readCodes(form, lastWhole, into, first, stride);
        } else if (form == DOUBLES) {
            for (int i = 0; i < GROUP; i++) {
                into[first + i * stride] = nextDouble();
            }
        } else {
            lastPlace = readCodes(form - IN_DICTIONARY, lastPlace, into, first, stride);
            for (int i = 0; i < GROUP; i++) {
                into[first + i * stride] = dictionary[(int) into[first + i * stride]];
            }
        }
        last = into[first + (GROUP - 1) * stride];
    }

    private long readCodes(int width, long before, double[] into, int first, int stride) {
        long least = signed();
        long mask = (1L << width) - 1;
        long code = before;
        for (int i = 0, bit = 0; i < GROUP; i++, bit += width) {
            code += least + (((long) LONGS.get(bytes, at + (bit >>> 3)) >>> (bit & 7)) & mask);
            into[first + i * stride] = (double) code;
        }
        at += GROUP * width / Byte.SIZE;
        return code;
    }

    private double nextDouble() {
        at += Double.BYTES;
        return Double.longBitsToDouble((long) LONGS.get(bytes, at - Double.BYTES));
    }

    private long signed() {
        long zigzag = varint();
        return zigzag >>> 1 ^ -(zigzag & 1);
    }

    private long varint() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = bytes[at++];
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }
}
