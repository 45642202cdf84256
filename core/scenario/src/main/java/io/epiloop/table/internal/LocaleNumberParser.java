package io.epiloop.table.internal;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Numbers;
import io.epiloop.table.internal.graph.TextRows;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of a table, whose commas and points may each be the decimal mark or group the thousands. */
public final class LocaleNumberParser {
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(\\d+|\\d{1,3}([ '’\u202f.,]\\d{3})+|(?=[.,]\\d))([.,]\\d*)?([eE][-+]?\\d+)? ?%?");
    private static final Pattern EITHER = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3} ?%?");
    private static final Pattern MISSING = Pattern.compile("(?i)|[-–—.:]|\\.\\.\\.?|n/?a|nan|null|none");

    /** The decimal mark, or 0 if nothing tells it. */
    private final char mark;

    private final String option;

    private LocaleNumberParser(char mark, String option) {
        this.mark = mark;
        this.option = option;
    }

    /**
     * The mark is the one given ("point" or "comma"), or else told by the cells that are wanted, or else by the rest of the table.
     *
     * @param whole whether the cells count people, so that 1,234 among whole numbers is one too
     */
    public static LocaleNumberParser of(
            DataTable table, List<String> cells, boolean whole, @Nullable String given, String option) {
        if (given != null) {
            if (!given.matches("point|comma")) {
                throw new InvalidScenarioException(0, option + " is point or comma");
            }
            return new LocaleNumberParser(given.equals("point") ? '.' : ',', option);
        }
        char mark = told(cells.stream());
        String doubtful =
                cells.stream().filter(EITHER.asMatchPredicate()).findFirst().orElse("");
        if (mark == 0 && !doubtful.isEmpty()) {
            char used = doubtful.contains(",") ? ',' : '.';
            // Where the large numbers have no grouping, a mark is a decimal one.
            mark = cells.stream().anyMatch(cell -> cell.matches("-?\\d{4,}"))
                    ? used
                    : told(table.rows().stream().flatMap(row -> row.cells().stream()));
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

    /** For cells outside a table. Only they tell the mark. */
    public static LocaleNumberParser of(List<String> cells) {
        return new LocaleNumberParser(told(cells.stream()), "the mark");
    }

    public static boolean looksLikeOne(String cell) {
        return cell.length() < 100
                && NUMBER.matcher(cell.replace('\u2212', '-')).matches();
    }

    static boolean isMissing(String cell) {
        return MISSING.matcher(cell).matches() || ErrorValues.isNotAvailable(cell);
    }

    /** Whether its one mark may be a decimal one or group the thousands, as in 1,250. */
    public static boolean isDoubtful(String cell) {
        return EITHER.matcher(cell).matches();
    }

    /** As {@link #read}, for a reader that only compares values: NaN for whatever is not a number. */
    public double peek(String cell) {
        try {
            return looksLikeOne(cell) ? read(cell, 0) : Double.NaN;
        } catch (InvalidScenarioException e) {
            return Double.NaN;
        }
    }

    /** As {@link #read}, for a cell that must hold a number. */
    public double required(DataTable table, DataTable.Row row, int column) {
        String cell = row.get(column);
        if (LocaleNumberParser.isMissing(cell)) {
            throw ErrorValues.isOne(cell)
                    ? ErrorValues.refusal(cell, row.line())
                    : new InvalidScenarioException(row.line(), table.names(column) + " has no value here");
        }
        return read(cell, row.line());
    }

    /** NaN for a cell that is empty or says so. */
    public double read(String cell, int line) {
        if (isMissing(cell)) {
            return Double.NaN;
        }
        String text = cell.replace('\u2212', '-');
        if (!looksLikeOne(text)) {
            throw ErrorValues.isOne(cell)
                    ? ErrorValues.refusal(cell, line)
                    : new InvalidScenarioException(line, "'" + cell + "' is not a number");
        }
        char own = told(text);
        if (mark == 0 && EITHER.matcher(text).matches()) {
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
        double value = TextRows.number(plain);
        if (!Double.isFinite(value)) {
            throw new InvalidScenarioException(line, "'" + cell + "' is not a finite number");
        }
        // Dividing by 100 would make 0.7% differ from 0.007 in its last bit.
        return text.endsWith("%")
                ? new BigDecimal(Numbers.text(value)).movePointLeft(2).doubleValue()
                : value;
    }

    private static char told(Stream<String> cells) {
        return cells.filter(cell -> cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0)
                .filter(LocaleNumberParser::looksLikeOne)
                .map(LocaleNumberParser::told)
                .filter(mark -> mark != 0)
                .findFirst()
                .orElse((char) 0);
    }

    private static char told(String number) {
        int last = Math.max(number.lastIndexOf('.'), number.lastIndexOf(','));
        if (last < 0 || EITHER.matcher(number.replace('\u2212', '-')).matches()) {
            return 0;
        }
        char sign = number.charAt(last);
        return number.indexOf(sign) == last ? sign : sign == '.' ? ',' : '.';
    }
}
