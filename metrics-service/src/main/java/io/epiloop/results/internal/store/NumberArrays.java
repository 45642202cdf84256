package io.epiloop.results.internal.store;

import java.nio.ByteBuffer;
import org.jdbi.v3.core.argument.Argument;

/** Moves {@code double precision[]} columns in binary. As text, or boxed, a large run's arrays take many times as long. */
final class NumberArrays {
    /** The number of dimensions, a flag for nulls, the element's type, and one dimension's length and lower bound. */
    private static final int HEADER_BYTES = 5 * Integer.BYTES;

    /** Each element's length comes before it. */
    private static final int ELEMENT_BYTES = Integer.BYTES + Double.BYTES;

    private NumberArrays() {}

    static Argument argument(double[] values) {
        return (position, statement, context) -> statement.setObject(position, values);
    }

    /** The SQL that selects an array in the form that {@link #read} takes. */
    static String select(String array) {
        return "array_send(" + array + ")";
    }

    static double[] read(byte[] sent) {
        ByteBuffer bytes = ByteBuffer.wrap(sent);
        // An empty array has no dimension, so its header is shorter.
        double[] values = new double[Math.max(0, sent.length - HEADER_BYTES) / ELEMENT_BYTES];
        for (int i = 0; i < values.length; i++) {
            values[i] = bytes.getDouble(HEADER_BYTES + i * ELEMENT_BYTES + Integer.BYTES);
        }
        return values;
    }
}
