package io.epiloop.analysis.internal.summary;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import io.epiloop.analysis.Span;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads a series as one {@link QuantileSummary} for each day. The encoding is stored, and loses nothing. A row starts
 * with a varint that says which form it has:
 *
 * <ul>
 *   <li>0: the row before comes again, as often as the next varint says.
 *   <li>1, then a varint of 64 times the number of values, plus b. If b is below 63, the values are whole: the first as a zigzag
 *       varint, and then for each a varint of its gap from the one before, less 1, above b bits of its weight, less 1. If b is 63,
 *       each value is a varint of how many places it lies further on in the row before, or 0 and its eight bytes; then its weight.
 *   <li>Twice the number of values, plus 1 if all are whole: for each value its zigzag varint difference from the one before (if
 *       whole) or its eight bytes, and a varint weight. Release 0.1.0 wrote only this form.
 * </ul>
 *
 * <p>For more than a block of replicates, the values are followed by the two moments as doubles.
 */
public final class SortedRows implements RowSource {
    private static final int REPEAT = 0;
    private static final int COMPACT = 1;
    private static final int FORM_BITS = 6;
    private static final int FROM_ROW_BEFORE = (1 << FORM_BITS) - 1;

    private final CodedInputStream in;
    private final int count;
    private @Nullable QuantileSummary last;
    private int repeatsLeft;

    /** Reads the rows of {@code count} replicates. */
    public SortedRows(ByteString bytes, int count) {
        this.in = CodedInputStream.newInstance(bytes.toByteArray());
        this.count = count;
    }

    public static ByteString encode(RowSource rows) {
        ByteString.Output bytes = ByteString.newOutput();
        CodedOutputStream out = CodedOutputStream.newInstance(bytes);
        try {
            QuantileSummary before = null;
            for (QuantileSummary row = rows.next(); row != null; ) {
                write(row, before, out);
                before = row;
                int repeats = 0;
                for (row = rows.next(); row != null && (row == before || row.isSameAs(before)); row = rows.next()) {
                    before = row;
                    repeats++;
                }
                if (repeats > 0) {
                    out.writeUInt32NoTag(REPEAT);
                    out.writeUInt32NoTag(repeats);
                }
            }
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteString();
    }

    private static void write(QuantileSummary row, @Nullable QuantileSummary before, CodedOutputStream out)
            throws IOException {
        double[] values = row.values;
        boolean whole = true;
        for (double value : values) {
            whole &= value == Math.rint(value) && Math.abs(value) <= 0x1p53;
        }
        // The compact form has two more bytes at its start, and needs room for a gap and a weight in one long.
        if (whole && values.length > 3 && values[values.length - 1] - values[0] < 0x1p31) {
            writeWhole(row, out);
        } else if (!whole && before != null && sharesValues(values, before.values)) {
            writeFromRowBefore(row, before.values, out);
        } else {
            writePlain(row, whole, out);
        }
        if (row.count > Span.BLOCK) {
            out.writeFixed64NoTag(Double.doubleToLongBits(row.sum()));
            out.writeFixed64NoTag(Double.doubleToLongBits(row.squares()));
        }
    }

    private static void writeWhole(QuantileSummary row, CodedOutputStream out) throws IOException {
        int weightBits = 0;
        for (int weight : row.weights) {
            weightBits |= weight - 1;
        }
        int bits = Integer.SIZE - Integer.numberOfLeadingZeros(weightBits);
        out.writeUInt32NoTag(COMPACT);
        out.writeUInt32NoTag(row.values.length << FORM_BITS | bits);
        out.writeSInt64NoTag((long) row.values[0]);
        long previous = (long) row.values[0] - 1;
        for (int i = 0; i < row.values.length; i++) {
            long value = (long) row.values[i];
            out.writeUInt64NoTag((value - previous - 1) << bits | (row.weights[i] - 1));
            previous = value;
        }
    }

    /** Fractions of a count recur from day to day, and continuous values do not. Three values are enough to tell them apart. */
    private static boolean sharesValues(double[] values, double[] before) {
        for (int quarter = 1; quarter < 4; quarter++) {
            if (Arrays.binarySearch(before, values[values.length * quarter / 4]) >= 0) {
                return true;
            }
        }
        return false;
    }

    private static void writeFromRowBefore(QuantileSummary row, double[] before, CodedOutputStream out)
            throws IOException {
        out.writeUInt32NoTag(COMPACT);
        out.writeUInt32NoTag(row.values.length << FORM_BITS | FROM_ROW_BEFORE);
        for (int i = 0, place = 0, lastFound = -1; i < row.values.length; i++) {
            while (place < before.length && before[place] < row.values[i]) {
                place++;
            }
            if (place < before.length && before[place] == row.values[i]) {
                out.writeUInt32NoTag(place - lastFound);
                lastFound = place;
            } else {
                out.writeUInt32NoTag(0);
                out.writeFixed64NoTag(Double.doubleToLongBits(row.values[i]));
            }
            out.writeUInt32NoTag(row.weights[i]);
        }
    }

    private static void writePlain(QuantileSummary row, boolean whole, CodedOutputStream out) throws IOException {
        double[] values = row.values;
        out.writeUInt32NoTag(2 * values.length + (whole ? 1 : 0));
        for (int i = 0; i < values.length; i++) {
            if (whole) {
                out.writeSInt64NoTag((long) values[i] - (i == 0 ? 0 : (long) values[i - 1]));
            } else {
                out.writeFixed64NoTag(Double.doubleToLongBits(values[i]));
            }
            out.writeUInt32NoTag(row.weights[i]);
        }
    }

    @Override
    public @Nullable QuantileSummary next() {
        try {
            if (repeatsLeft > 0) {
                repeatsLeft--;
            } else if (in.isAtEnd()) {
                return null;
            } else {
                int header = in.readUInt32();
                if (header == REPEAT) {
                    repeatsLeft = in.readUInt32() - 1;
                } else {
                    QuantileSummary row = header == COMPACT ? readCompact() : readPlain(header);
                    last = count > Span.BLOCK ? row.withMoments(in.readDouble(), in.readDouble()) : row;
                }
            }
            return last;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private QuantileSummary readCompact() throws IOException {
        int header = in.readUInt32();
        int bits = header & FROM_ROW_BEFORE;
        double[] values = new double[header >>> FORM_BITS];
        int[] weights = new int[values.length];
        if (bits == FROM_ROW_BEFORE) {
            double[] before = Objects.requireNonNull(last).values;
            for (int i = 0, place = -1; i < values.length; i++) {
                int further = in.readUInt32();
                place += further;
                values[i] = further == 0 ? in.readDouble() : before[place];
                weights[i] = in.readUInt32();
            }
        } else {
            long value = in.readSInt64() - 1;
            for (int i = 0; i < values.length; i++) {
                long both = in.readUInt64();
                value += (both >>> bits) + 1;
                values[i] = (double) value;
                weights[i] = (int) (both & ((1L << bits) - 1)) + 1;
            }
        }
        return new QuantileSummary(values, weights, values.length, count);
    }

    private QuantileSummary readPlain(int header) throws IOException {
        double[] values = new double[header / 2];
        int[] weights = new int[values.length];
        long previous = 0;
        for (int i = 0; i < values.length; i++) {
            if (header % 2 == 1) {
                previous += in.readSInt64();
                values[i] = (double) previous;
            } else {
                values[i] = in.readDouble();
            }
            weights[i] = in.readUInt32();
        }
        return new QuantileSummary(values, weights, values.length, count);
    }
}
