package io.epiloop.table.internal;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Numbers;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of a table, whose commas and points may each be the decimal mark or group the thousands. */
public final class LocaleNumberParser {
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(\\d+|\\d{1,3}([ '’\u202f.,]\\d{3})+|(?=[.,]\\d))([.,]\\d*)?([eE][-+]?\\d+)? ?%?");
    private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3} ?%?");
    private static final Pattern MISSING = Pattern.compile("(?i)|[-–—.:]|\\.\\.\\.?|n/?a|nan|null|none");

    /** The decimal mark, or 0 if it is not known. */
    private final char mark;

    private final String option;

    private LocaleNumberParser(char mark, String option) {
        this.mark = mark;
        this.option = option;
    }

    /**
     * The mark is the one given ("point" or "comma"), or else inferred from these cells, or else from the rest of the table.
     *
     * @param whole whether the cells count people, so that 1,234 is read as a whole number
     */
    public static LocaleNumberParser of(
            DataTable table, List<String> cells, boolean whole, @Nullable String given, String option) {
        if (given != null) {
            if (!given.matches("point|comma")) {
                throw new InvalidScenarioException(0, option + " is point or comma");
            }
            return new LocaleNumberParser(given.equals("point") ? '.' : ',', option);
        }
        char mark = inferMark(cells.stream());
        String ambiguous =
                cells.stream().filter(AMBIGUOUS.asMatchPredicate()).findFirst().orElse("");
        if (mark == 0 && !ambiguous.isEmpty()) {
            char used = ambiguous.contains(",") ? ',' : '.';
            // Where the large numbers have no grouping, a mark is a decimal one.
            mark = cells.stream().anyMatch(cell -> cell.matches("-?\\d{4,}"))
                    ? used
                    : inferMark(table.rows().stream().flatMap(row -> row.cells().stream()));
            if (mark == 0 && whole) {
                mark = used == ',' ? '.' : ',';
            } else if (mark == 0 && (table.separator() == ',' || table.separator() == ' ') && used == '.') {
                mark = '.';
            }
        }
        return new LocaleNumberParser(mark, option);
    }

    /** For the cells of some rows and columns, in a file that a scenario names. */
    public static LocaleNumberParser of(
            DataTable table, List<DataTable.Row> rows, int[] columns, @Nullable String decimal) {
        return of(table, DataTable.cells(rows, columns), false, decimal, "'decimal'");
    }

    /** For cells outside a table, so that the mark is inferred from them alone. */
    public static LocaleNumberParser of(List<String> cells) {
        return new LocaleNumberParser(inferMark(cells.stream()), "the mark");
    }

    public static boolean looksLikeNumber(String cell) {
        return cell.length() < 100
                && NUMBER.matcher(cell.replace('\u2212', '-')).matches();
    }

    /** A number without grouped thousands, with a decimal point or comma. NaN if the cell is no such number. */
    public static double plainNumber(String cell) {
        String plain = cell.replace(',', '.');
        boolean numeric =
                !plain.isEmpty() && plain.chars().allMatch(c -> (c >= '0' && c <= '9') || ".eE+-".indexOf(c) >= 0);
        try {
            return numeric ? Double.parseDouble(plain) : Double.NaN;
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    static boolean isMissing(String cell) {
        return MISSING.matcher(cell).matches() || ErrorValues.isNotAvailable(cell);
    }

    /** Whether its one mark may be a decimal one or group the thousands, as in 1,250. */
    public static boolean hasAmbiguousMark(String cell) {
        return AMBIGUOUS.matcher(cell).matches();
    }

    /** As {@link #read}, for a reader that only compares values: NaN for whatever is not a number. */
    public double peek(String cell) {
        try {
            return looksLikeNumber(cell) ? read(cell, 0) : Double.NaN;
        } catch (InvalidScenarioException e) {
            return Double.NaN;
        }
    }

    /** As {@link #read}, for a cell that must hold a number. */
    public double required(DataTable table, DataTable.Row row, int column) {
        String cell = row.get(column);
        if (!isPlain(cell) && isMissing(cell)) {
            throw ErrorValues.isError(cell)
                    ? ErrorValues.refusal(cell, row.line())
                    : new InvalidScenarioException(row.line(), table.names(column) + " has no value here");
        }
        return read(cell, row.line());
    }

    /** The number in a cell. NaN if the cell is empty, or marks a missing value as "NA" does. */
    public double read(String cell, int line) {
        if (mark == '.' && isPlain(cell)) {
            return Double.parseDouble(cell);
        }
        if (isMissing(cell)) {
            return Double.NaN;
        }
        String text = cell.replace('\u2212', '-');
        if (!looksLikeNumber(text)) {
            throw ErrorValues.isError(cell)
                    ? ErrorValues.refusal(cell, line)
                    : new InvalidScenarioException(line, "'" + cell + "' is not a number");
        }
        char own = inferMark(text);
        if (mark == 0 && AMBIGUOUS.matcher(text).matches()) {
            throw new InvalidScenarioException(
                    line, "'" + cell + "' may have decimals or thousands; set " + option + " to point or comma");
        }
        if (own != 0 && mark != 0 && own != mark) {
            throw new InvalidScenarioException(
                    line,
                    "'" + cell + "' does not fit the decimal " + (mark == '.' ? "point" : "comma")
                            + " of the other numbers (" + option + ")");
        }
        String plain = text.replaceAll((mark == 0 ? own : mark) == ',' ? "[ '’\u202f.%]" : "[ '’\u202f,%]", "")
                .replace(',', '.');
        double value = plainNumber(plain);
        if (!Double.isFinite(value)) {
            throw new InvalidScenarioException(line, "'" + cell + "' is not a finite number");
        }
        // Dividing by 100 would make 0.7% differ from 0.007 in its last bit.
        return text.endsWith("%")
                ? new BigDecimal(Numbers.text(value)).movePointLeft(2).doubleValue()
                : value;
    }

    /** Whether a cell is a few digits with at most one point after the first, as nearly all of a large file's are. */
    private static boolean isPlain(String cell) {
        int point = cell.indexOf('.');
        boolean isPlain = !cell.isEmpty() && cell.length() < 30 && point != 0;
        for (int i = 0; isPlain && i < cell.length(); i++) {
            isPlain = i == point || (cell.charAt(i) >= '0' && cell.charAt(i) <= '9');
        }
        return isPlain;
    }

    private static char inferMark(Stream<String> cells) {
        return cells.filter(cell -> cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0)
                .filter(LocaleNumberParser::looksLikeNumber)
                .map(LocaleNumberParser::inferMark)
                .filter(mark -> mark != 0)
                .findFirst()
                .orElse((char) 0);
    }

    private static char inferMark(String number) {
        int last = Math.max(number.lastIndexOf('.'), number.lastIndexOf(','));
        if (last < 0 || AMBIGUOUS.matcher(number.replace('\u2212', '-')).matches()) {
            return 0;
        }
        char lastMark = number.charAt(last);
        return number.indexOf(lastMark) == last ? lastMark : lastMark == '.' ? ',' : '.';
    }
}
