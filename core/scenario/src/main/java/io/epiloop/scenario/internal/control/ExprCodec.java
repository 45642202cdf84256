package io.epiloop.scenario.internal.control;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.TimeTable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes and reads expressions for one stream. A part that several of them share is written once. */
final class ExprCodec {
    // A tag from CALL on stands for an operation.
    private static final int CONSTANT = 0;
    private static final int SLOT = 1;
    private static final int LOOKUP = 2;
    private static final int EARLIER = 3;
    private static final int CALL = 4;

    private final Map<Expr, Integer> written = new HashMap<>();
    private final List<Expr> read = new ArrayList<>();

    void write(Expr expr, DataOutputStream out) throws IOException {
        Integer earlier = written.get(expr);
        if (earlier != null) {
            out.write(EARLIER);
            writeWhole(earlier, out);
            return;
        }
        if (expr instanceof Expr.Constant constant) {
            out.write(CONSTANT);
            out.writeDouble(constant.value());
        } else if (expr instanceof Expr.Slot slot) {
            out.write(SLOT);
            writeWhole(slot.index(), out);
        } else if (expr instanceof Expr.Lookup lookup) {
            out.write(LOOKUP);
            writeWhole(lookup.day().index(), out);
            double[] days = lookup.table().days().toArray();
            writeNumbers(days, out);
            writeNumbers(Arrays.stream(days).map(lookup.table()::at).toArray(), out);
            out.writeBoolean(lookup.table().isLinear());
        } else {
            Expr.Call call = (Expr.Call) expr;
            out.write(CALL + List.of(Op.values()).indexOf(call.op()));
            out.write(call.arguments().size());
            for (Expr argument : call.arguments()) {
                write(argument, out);
            }
        }
        written.put(expr, written.size());
    }

    Expr read(DataInputStream in) throws IOException {
        int tag = in.readUnsignedByte();
        if (tag == EARLIER) {
            return read.get(readWhole(in));
        }
        Expr expr = switch (tag) {
            case CONSTANT -> new Expr.Constant(in.readDouble());
            case SLOT -> new Expr.Slot(readWhole(in));
            case LOOKUP -> {
                Expr.Slot day = new Expr.Slot(readWhole(in));
                yield new Expr.Lookup(new TimeTable(readNumbers(in), readNumbers(in), in.readBoolean()), day);
            }
            default -> {
                Expr[] arguments = new Expr[in.readUnsignedByte()];
                for (int i = 0; i < arguments.length; i++) {
                    arguments[i] = read(in);
                }
                yield Expr.call(Op.values()[tag - CALL], arguments);
            }
        };
        read.add(expr);
        return expr;
    }

    /** Seven bits a byte, lowest first. */
    static void writeWhole(int value, DataOutputStream out) throws IOException {
        int rest = value;
        for (; (rest & ~0x7F) != 0; rest >>>= 7) {
            out.write(rest | 0x80);
        }
        out.write(rest);
    }

    static int readWhole(DataInputStream in) throws IOException {
        int value = 0;
        for (int shift = 0, next = 0x80; next >= 0x80; shift += 7) {
            next = in.readUnsignedByte();
            value |= (next & 0x7F) << shift;
        }
        return value;
    }

    /** A length that the rest of the stream can hold. */
    static int readLength(DataInputStream in) throws IOException {
        int length = readWhole(in);
        if (length < 0 || length > in.available()) {
            throw new IOException("a length of " + length);
        }
        return length;
    }

    static void writeNumbers(double[] values, DataOutputStream out) throws IOException {
        writeWhole(values.length, out);
        for (double value : values) {
            out.writeDouble(value);
        }
    }

    static double[] readNumbers(DataInputStream in) throws IOException {
        double[] values = new double[readLength(in)];
        for (int i = 0; i < values.length; i++) {
            values[i] = in.readDouble();
        }
        return values;
    }
}
