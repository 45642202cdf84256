package io.epiloop.table.internal;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Limit;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Tells from a data file's first bytes, and never from its name, how it is packed. */
public final class FilePacking {
    private FilePacking() {}

    public static byte[] gunzipped(byte[] file) {
        if (!start(file).startsWith("1f8b")) {
            return file;
        }
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(file))) {
            byte[] bytes = in.readNBytes((Limit.UNPACKED_MIB.most() << 20) + 1);
            Limit.UNPACKED_MIB.enforce(0, bytes.length / (double) (1 << 20));
            return bytes;
        } catch (IOException e) {
            throw new InvalidScenarioException(
                    0, e instanceof EOFException ? "the gzip data is cut short" : String.valueOf(e.getMessage()));
        }
    }

    /**
     * Whether the file is an xlsx workbook. Naming a sheet for any other file is refused, because it would have no
     * effect.
     */
    public static boolean isWorkbook(byte[] file, @Nullable String sheet, String option) {
        if (start(file).equals("d0cf11e0")) {
            throw new InvalidScenarioException(
                    0, "this is an .xls workbook, or one with a password; save it as .xlsx without one, or as CSV");
        }
        boolean isZip = start(file).equals("504b0304");
        if (!isZip && sheet != null) {
            throw new InvalidScenarioException(0, "this is not a workbook, so " + option + " has no effect");
        }
        return isZip;
    }

    private static String start(byte[] file) {
        return HexFormat.of().formatHex(file, 0, Math.min(4, file.length));
    }
}
