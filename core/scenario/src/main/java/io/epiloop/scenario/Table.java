package io.epiloop.scenario;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A table as it is published or as a spreadsheet saves it: a header and rows of text, whatever the encoding and the separator,
 * with titles, comments and empty rows left out. What cannot be read throws an {@link InvalidScenarioException}.
 */
public final class Table {
    /** The cells are as many as the header's. */
    record Row(int line, List<String> cells) {
        String get(int column) {
            return cells.get(column);
        }

        long filled() {
            return cells.stream().filter(cell -> !cell.isEmpty()).count();
        }
    }

    private static final String SEPARATORS = "\t;|,";
    private static final int SAMPLED = 200;
    private static final int MOST_LISTED = 15;
    private static final Pattern TOTAL = Pattern.compile(
            "(?iu)(grand |sub-?)?(totals?|totale|totaal|sum|summe|gesamt|insgesamt|gesamtergebnis|all)\\b.*");

    private final char separator;
    private final List<String> header;
    private final List<Row> rows;

    private Table(char separator, List<String> header, List<Row> rows) {
        this.separator = separator;
        this.header = header;
        this.rows = rows;
    }

    public static Table read(byte[] file) {
        String text;
        try {
            text = TextDecoder.decodeLeniently(TextRows.unzipped(file));
        } catch (IOException e) {
            throw new InvalidScenarioException(0, String.valueOf(e.getMessage()));
        }
        if (text.indexOf('\0') >= 0) {
            throw new InvalidScenarioException(0, "this is not text; save it as CSV");
        }
        char separator = separator(text);
        List<Row> all = records(text, separator, Integer.MAX_VALUE);
        int width = usualWidth(all);
        int first = IntStream.range(0, all.size())
                .filter(i -> startsData(all, i, width))
                .findFirst()
                .orElseThrow(() -> new InvalidScenarioException(0, "no row holds numbers"));
        int named = first - (first > 1 && isUnits(all.get(first - 1)) ? 2 : 1);
        Row above = named >= 0 ? all.get(named) : null;
        if (above != null
                && above.cells().size() == 1
                && width == 2
                && separator == ','
                && isOneColumn(all.subList(first, all.size()))) {
            return new Table(
                    ';',
                    above.cells(),
                    all.stream()
                            .skip(first)
                            .map(row -> new Row(row.line(), List.of(String.join(",", row.cells()))))
                            .toList());
        }
        List<String> header = above == null || isNote(above, width) ? List.of() : above.cells();
        int columns = Math.max(width, header.size());
        List<Row> rows = all.stream()
                .skip(first)
                .filter(row -> !row.cells().equals(header))
                .map(row -> fitted(row, columns))
                .toList();
        return new Table(separator, fitted(new Row(0, header), columns).cells(), rows);
    }

    /** Names are empty where the file has none. */
    List<String> header() {
        return header;
    }

    List<Row> rows() {
        return rows;
    }

    char separator() {
        return separator;
    }

    /** Without totals, and without notes below the table. */
    List<Row> plainRows() {
        return rows.stream()
                .filter(row -> !isTotal(row) && !isNote(row, header.size()))
                .toList();
    }

    /** By name, in any case, or by its position from 1. */
    int column(String name, String option) {
        for (BiPredicate<String, String> same :
                List.<BiPredicate<String, String>>of(String::equals, String::equalsIgnoreCase)) {
            int[] found = IntStream.range(0, header.size())
                    .filter(i -> same.test(header.get(i), name))
                    .toArray();
            if (found.length > 1) {
                throw new InvalidScenarioException(
                        0,
                        "several columns are named '" + name + "'; give " + option + " as a position, such as "
                                + (found[0] + 1));
            } else if (found.length == 1) {
                return found[0];
            }
        }
        if (name.matches("[1-9]\\d{0,5}") && Integer.parseInt(name) <= header.size()) {
            return Integer.parseInt(name) - 1;
        }
        throw new InvalidScenarioException(
                0,
                Spelling.unknown(
                                "column",
                                name,
                                header.stream().filter(each -> !each.isEmpty()).toList()) + " (" + option + ")");
    }

    /** For a message. */
    String names(int[] columns) {
        return listed(Arrays.stream(columns)
                .mapToObj(i -> header.get(i).isEmpty() ? "column " + (i + 1) : header.get(i))
                .toList());
    }

    static String listed(Collection<String> texts) {
        return texts.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
                + (texts.size() > MOST_LISTED ? ", …" : "");
    }

    static boolean isTotal(Row row) {
        return row.cells().stream()
                .filter(cell -> !cell.isEmpty())
                .findFirst()
                .filter(Table::isTotal)
                .isPresent();
    }

    static boolean isTotal(String label) {
        return TOTAL.matcher(label).matches();
    }

    /** One text alone at the start of a wider row. */
    static boolean isNote(Row row, int width) {
        return width > 1
                && row.filled() == 1
                && !row.get(0).isEmpty()
                && !Numerals.looksLikeOne(row.get(0))
                && !Dates.looksLikeOne(row.get(0));
    }

    /** A second header row, of dashes and units in brackets. */
    private static boolean isUnits(Row row) {
        return row.cells().stream().allMatch(cell -> cell.matches("-?|[(\\[].*[)\\]]"));
    }

    /** A title may hold a year, and a header may be dates, but the row after either is told by its own cells. */
    private static boolean startsData(List<Row> all, int index, int width) {
        return isData(all.get(index), width)
                && (index + 1 == all.size()
                        || isData(all.get(index + 1), width)
                        || isNote(all.get(index + 1), width)
                        || (index > 0 && !isNote(all.get(index - 1), width)));
    }

    private static boolean isData(Row row, int width) {
        long dates = row.cells().stream().filter(Dates::looksLikeOne).count();
        long numbers = row.cells().stream()
                .filter(cell -> Numerals.looksLikeOne(cell) && !Dates.looksLikeOne(cell))
                .count();
        return (row.filled() > 1 || width == 1) && (numbers > 0 || (dates > 0 && dates < 3 && dates < row.filled()));
    }

    /** Under a header of one name, "0,25" is a number with a decimal comma. */
    private static boolean isOneColumn(List<Row> rows) {
        return rows.stream()
                .allMatch(row -> String.join(",", row.cells()).matches("[-+]?\\d+(,\\d+)?([eE][-+]?\\d+)?"));
    }

    private static Row fitted(Row row, int columns) {
        List<String> cells = new ArrayList<>(row.cells());
        if (cells.stream().skip(columns).anyMatch(cell -> !cell.isEmpty())
                && cells.stream().anyMatch(Numerals::looksLikeOne)) {
            throw new InvalidScenarioException(
                    row.line(),
                    "this row has " + cells.size() + " cells where the others have " + columns
                            + "; put quotes round a cell that holds the separator");
        }
        cells.addAll(Collections.nCopies(Math.max(0, columns - cells.size()), ""));
        return new Row(row.line(), cells.subList(0, columns));
    }

    /** The one that cuts the most rows to one width. A comma comes last, because it may be a decimal mark. */
    private static char separator(String text) {
        Matcher declared = Pattern.compile("\"?sep=(.)").matcher(text);
        if (declared.lookingAt() && SEPARATORS.contains(declared.group(1))) {
            return declared.group(1).charAt(0);
        }
        char best = ',';
        long most = 0;
        for (int i = 0; i < SEPARATORS.length(); i++) {
            char candidate = SEPARATORS.charAt(i);
            try {
                List<Row> sample = records(text, candidate, SAMPLED);
                int width = usualWidth(sample);
                long even = width == 1
                        ? 0
                        : sample.stream()
                                        .filter(row -> row.cells().size() == width)
                                        .count()
                                * (candidate == ',' ? 1 : 2);
                best = even > most ? candidate : best;
                most = Math.max(most, even);
            } catch (InvalidScenarioException e) {
                // Quotes make no sense with the wrong separator.
            }
        }
        return best;
    }

    private static int usualWidth(List<Row> rows) {
        Map<Integer, Long> counts = rows.stream()
                .limit(SAMPLED)
                .collect(Collectors.groupingBy(row -> row.cells().size(), Collectors.counting()));
        return counts.entrySet().stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(1);
    }

    private static List<Row> records(String text, char separator, int most) {
        List<Row> rows = new ArrayList<>();
        int line = 1;
        // A comment may hold a stray quote, so it goes before the parser sees it.
        String bare = text.replaceAll("(?m)^(#(?![\\t;,|])|\"?sep=).*$", "");
        try (CSVParser parser = CSVParser.parse(
                bare,
                CSVFormat.RFC4180
                        .builder()
                        .setDelimiter(separator)
                        .setIgnoreSurroundingSpaces(true)
                        .get())) {
            for (Iterator<CSVRecord> each = parser.iterator();
                    rows.size() < most && each.hasNext();
                    line = (int) parser.getCurrentLineNumber() + 1) {
                Row row = new Row(
                        line,
                        each.next().stream()
                                .map(cell -> cell.replace('\u00a0', ' ').strip())
                                .toList());
                if (row.filled() > 0) {
                    rows.add(row);
                }
            }
        } catch (IOException | UncheckedIOException e) {
            throw new InvalidScenarioException(line, "a quote is not closed, or text follows it");
        }
        return rows;
    }
}
