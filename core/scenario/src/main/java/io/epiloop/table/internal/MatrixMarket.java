package io.epiloop.table.internal;

import io.epiloop.scenario.InvalidScenarioException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads NIST's Matrix Market format: a banner, the size, and then entries by their coordinates or as an array, column by column. */
public final class MatrixMarket {
    /** Rows and columns count from 0. */
    public interface Entries {
        void accept(int line, int row, int column, double value);
    }

    private static final Pattern BANNER = Pattern.compile("%%?matrixmarket\\s+matrix\\s+(coordinate|array)"
            + "\\s+(real|double|integer|unsigned-integer|pattern)\\s+(general|symmetric|skew-symmetric)\\s*");
    private static final Pattern SPACES = Pattern.compile("\\s+");

    private final Iterator<String> lines;
    private final boolean isArray;
    private final boolean isPattern;
    private final String symmetry;
    private final int rows;
    private final int columns;
    private final long declared;
    private int line;

    public MatrixMarket(byte[] file) {
        lines = TextDecoder.decodeData(file).lines().iterator();
        String first = "";
        for (; first.isEmpty() && lines.hasNext(); line++) {
            first = lines.next().strip();
        }
        Matcher banner = BANNER.matcher(first.toLowerCase(Locale.ROOT));
        if (!banner.matches()) {
            throw new InvalidScenarioException(
                    line,
                    "expected '%%MatrixMarket matrix', then coordinate or array, then real, integer or pattern, and then"
                            + " general, symmetric or skew-symmetric");
        }
        isArray = banner.group(1).equals("array");
        isPattern = banner.group(2).equals("pattern") && !isArray;
        symmetry = banner.group(3);
        String[] size = next(isArray ? 2 : 3, "the line that gives the size");
        rows = whole(size[0], 1, Integer.MAX_VALUE);
        columns = whole(size[1], isGeneral() ? 1 : rows, isGeneral() ? Integer.MAX_VALUE : rows);
        declared = isArray ? 0 : whole(size[2], 0, Integer.MAX_VALUE);
    }

    public static boolean recognises(byte[] file) {
        return TextDecoder.opening(file).matches("(?is)%%?matrixmarket.*");
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public boolean isArray() {
        return isArray;
    }

    /** Whether it lists no values, so that each entry is 1. */
    public boolean isPattern() {
        return isPattern;
    }

    /**
     * Whether every entry is listed. Otherwise only one triangle is, and each entry stands for its mirror image too.
     */
    public boolean isGeneral() {
        return symmetry.equals("general");
    }

    public boolean isSkew() {
        return symmetry.equals("skew-symmetric");
    }

    /** Hands over the entries that the file lists, without mirror images. It can be called only once. */
    public void read(Entries entries) {
        for (int column = 0; isArray && column < columns; column++) {
            for (int row = isGeneral() ? 0 : isSkew() ? column + 1 : column; row < rows; row++) {
                double value = value(next(1, "all the entries that its size calls for")[0]);
                entries.accept(line, row, column, value);
            }
        }
        for (long i = 0; i < declared; i++) {
            String[] cells = next(isPattern ? 2 : 3, "all the entries that its size calls for");
            entries.accept(
                    line,
                    whole(cells[0], 1, rows) - 1,
                    whole(cells[1], 1, columns) - 1,
                    isPattern ? 1 : value(cells[2]));
        }
        if (next().length > 0) {
            throw new InvalidScenarioException(line, "this is one entry more than the line with the size calls for");
        }
    }

    /** The whole matrix, row by row, with the mirror images. */
    public SparseArray cells() {
        Map<Long, Double> values = new HashMap<>();
        Map<Long, Integer> listedOn = new HashMap<>();
        read((at, row, column, value) -> {
            long place = (long) row * columns + column;
            if (listedOn.containsKey(place)) {
                throw new InvalidScenarioException(at, "this entry stands on line " + listedOn.get(place) + " too");
            }
            if (!isGeneral()) {
                values.put((long) column * columns + row, isSkew() ? -value : value);
                listedOn.put((long) column * columns + row, at);
            }
            values.put(place, value);
            listedOn.put(place, at);
        });
        return SparseArray.of((long) rows * columns, values);
    }

    private String[] next(int width, String what) {
        String[] cells = next();
        if (cells.length != width) {
            throw new InvalidScenarioException(
                    line,
                    cells.length == 0
                            ? "the file ends before " + what
                            : "expected " + width + " number(s), but found " + cells.length);
        }
        return cells;
    }

    /** The cells of the next line with data, or none at the end of the file. */
    private String[] next() {
        while (lines.hasNext()) {
            String text = lines.next().strip();
            line++;
            if (!text.isEmpty() && !text.startsWith("%")) {
                return SPACES.split(text);
            }
        }
        return new String[0];
    }

    private int whole(String cell, int least, int most) {
        double number = LocaleNumberParser.plainNumber(cell);
        if (!(number >= least && number <= most && number == Math.rint(number))) {
            throw new InvalidScenarioException(
                    line, "'" + cell + "' is not a whole number from " + least + " to " + most);
        }
        return (int) number;
    }

    /** Fortran writes the exponent of a double with a D. */
    private double value(String cell) {
        double number = cell.contains(",")
                ? Double.NaN
                : LocaleNumberParser.plainNumber(cell.replace('D', 'E').replace('d', 'e'));
        if (!Double.isFinite(number)) {
            throw new InvalidScenarioException(line, "'" + cell + "' is not a number");
        }
        return number;
    }
}
