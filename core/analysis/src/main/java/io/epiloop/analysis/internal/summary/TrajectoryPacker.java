package io.epiloop.analysis.internal.summary;

import com.google.protobuf.ByteString;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Packs the trajectories of one series without loss, except that −0 becomes 0. A count changes little from day to day, so its
 * changes take a few bits each, and a series that stands still takes none.
 *
 * <p>The encoding is stored. It starts with a 0 byte, which {@link SortedRows} never does. Then come, as varints, the number of
 * days and the size of a dictionary, whose values follow as doubles. Each trajectory is a varint of its length in bytes, its first
 * value as a zigzag varint (0 unless it is whole), and its days in groups of 16. The last group is filled up with the last value. A
 * group's first byte says what follows:
 *
 * <ul>
 *   <li>A width w below 64: whole numbers. The least of their 16 changes is a zigzag varint, and each change's excess over it
 *       takes w bits.
 *   <li>64 + w: the same, for places in the dictionary.
 *   <li>127: 16 doubles.
 *   <li>128 + k: nothing. The last value stands through k + 1 groups.
 * </ul>
 */
public final class TrajectoryPacker {
    static final byte MARK = 0;
    static final int GROUP = 16;
    static final int IN_DICTIONARY = 64;
    static final int DOUBLES = 127;
    static final int UNCHANGED = 128;
    static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** Changes between such numbers differ by at most 2⁵⁴, so one unaligned long always holds a change's bits. */
    private static final double LARGEST_WHOLE = 0x1p52;

    private static final int MOST_VARINT_BYTES = 10;
    private static final int MOST_GROUP_BYTES = 1 + MOST_VARINT_BYTES + (GROUP + 1) * Double.BYTES;

    private final int days;
    private final long[] codes = new long[GROUP];
    private @Nullable ValueDictionary dictionary;
    private byte[] bytes = new byte[0];
    private int size;

    public TrajectoryPacker(int days) {
        this.days = days;
    }

    /** How long an array must be to be passed to {@link #add}. */
    public static int paddedLength(int days) {
        return (days + GROUP - 1) / GROUP * GROUP;
    }

    /** The trajectory stands at the start of an array of {@link #paddedLength}, whose rest is overwritten. */
    public void add(double[] trajectory) {
        Arrays.fill(trajectory, days, paddedLength(days), trajectory[days - 1]);
        int start = size;
        reserve(MOST_VARINT_BYTES);
        long lastWhole = isWhole(trajectory[0]) ? (long) trajectory[0] : 0;
        long lastPlace = 0;
        double last = (double) lastWhole;
        putSigned(lastWhole);
        for (int day = 0, unchanged = 0; day < days; day += GROUP) {
            reserve(MOST_GROUP_BYTES);
            if (standsStill(trajectory, day, last)) {
                if (unchanged++ % UNCHANGED == 0) {
                    bytes[size++] = (byte) UNCHANGED;
                } else {
                    bytes[size - 1]++;
                }
                continue;
            }
            unchanged = 0;
            last = trajectory[day + GROUP - 1];
            if (codeAsWhole(trajectory, day)) {
                lastWhole = putCodes(0, lastWhole);
            } else if (codeByDictionary(trajectory, day)) {
                lastPlace = putCodes(IN_DICTIONARY, lastPlace);
            } else {
                bytes[size++] = DOUBLES;
                for (int i = 0; i < GROUP; i++) {
                    putDouble(trajectory[day + i]);
                }
            }
        }
        insertLength(start);
    }

    /** All the trajectories so far. */
    public ByteString toByteString() {
        TrajectoryPacker whole = new TrajectoryPacker(days);
        double[] values = dictionary == null ? new double[0] : dictionary.values();
        whole.reserve(1 + 2 * MOST_VARINT_BYTES + values.length * Double.BYTES + size);
        whole.bytes[whole.size++] = MARK;
        whole.putVarint(days);
        whole.putVarint(values.length);
        for (double value : values) {
            whole.putDouble(value);
        }
        System.arraycopy(bytes, 0, whole.bytes, whole.size, size);
        return ByteString.copyFrom(whole.bytes, 0, whole.size + size);
    }

    private static boolean isWhole(double value) {
        return (double) (long) value == value && Math.abs(value) <= LARGEST_WHOLE;
    }

    private static boolean standsStill(double[] trajectory, int day, double last) {
        for (int i = 0; i < GROUP; i++) {
            if (trajectory[day + i] != last) {
                return false;
            }
        }
        return true;
    }

    private boolean codeAsWhole(double[] trajectory, int day) {
        for (int i = 0; i < GROUP; i++) {
            if (!isWhole(trajectory[day + i])) {
                return false;
            }
            codes[i] = (long) trajectory[day + i];
        }
        return true;
    }

    private boolean codeByDictionary(double[] trajectory, int day) {
        if (dictionary == null) {
            dictionary = new ValueDictionary();
        }
        for (int i = 0; i < GROUP; i++) {
            codes[i] = dictionary.placeOf(trajectory[day + i] + 0.0);
            if (codes[i] < 0) {
                return false;
            }
        }
        return true;
    }

    /** Writes the changes between the codes, and returns the last code. */
    private long putCodes(int form, long before) {
        long least = Long.MAX_VALUE;
        long most = Long.MIN_VALUE;
        long previous = before;
        for (int i = 0; i < GROUP; i++) {
            long change = codes[i] - previous;
            previous = codes[i];
            codes[i] = change;
            least = Math.min(least, change);
            most = Math.max(most, change);
        }
        int width = Long.SIZE - Long.numberOfLeadingZeros(most - least);
        bytes[size++] = (byte) (form + width);
        putSigned(least);
        // Whole bytes leave the pending bits after each change. Sixteen changes always end on a byte's edge.
        long pending = 0;
        int at = size;
        for (int i = 0, bits = 0; i < GROUP; i++) {
            pending |= (codes[i] - least) << bits;
            bits += width;
            LONGS.set(bytes, at, pending);
            at += bits >>> 3;
            pending >>>= bits & ~7;
            bits &= 7;
        }
        size = at;
        return previous;
    }

    private void insertLength(int start) {
        int length = size - start;
        int lengthBytes = (Integer.SIZE - Integer.numberOfLeadingZeros(length) + 6) / 7;
        reserve(lengthBytes);
        System.arraycopy(bytes, start, bytes, start + lengthBytes, length);
        size = start;
        putVarint(length);
        size += length;
    }

    private void reserve(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(size + more, size + size / 2));
        }
    }

    private void putDouble(double value) {
        LONGS.set(bytes, size, Double.doubleToLongBits(value + 0.0));
        size += Double.BYTES;
    }

    private void putSigned(long value) {
        putVarint(value << 1 ^ value >> 63);
    }

    private void putVarint(long value) {
        long rest = value;
        for (; rest >= 0x80; rest >>>= 7) {
            bytes[size++] = (byte) (rest | 0x80);
        }
        bytes[size++] = (byte) rest;
    }
}
