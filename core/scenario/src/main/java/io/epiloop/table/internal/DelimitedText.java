package io.epiloop.table.internal;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable.Row;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Cuts the text of a table into rows of cells, at whichever separator it has. Comments and empty rows are left out. */
public final class DelimitedText {
    private static final String SEPARATORS = "\t;|,";
    private static final int SAMPLED = 200;
    private static final Pattern MAYBE_COMMENT = Pattern.compile("(?m)^(#|\"?sep=).*$");
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");

    private final String text;
    private final String withoutComments;

    DelimitedText(String text) {
        this.text = text;
        // Comments are removed before the CSV parser sees them, because they may hold a stray quote.
        this.withoutComments = MAYBE_COMMENT
                .matcher(text)
                .replaceAll(line -> line.group().startsWith("#") && !isComment(line.group()) ? "$0" : "");
    }

    /** Whether a line is a comment. A '#' that is a cell of its own heads a column of row numbers, and is none. */
    public static boolean isComment(String line) {
        return line.startsWith("#") && !line.matches("#[\\t;,|].*") && !ErrorValues.startsRow(line);
    }

    /**
     * The separator that gives the most rows the same width. Other separators count double against the comma, which may
     * be a decimal mark.
     */
    char separator() {
        Matcher declared = Pattern.compile("\"?sep=(.)").matcher(text);
        if (declared.lookingAt() && SEPARATORS.contains(declared.group(1))) {
            return declared.group(1).charAt(0);
        }
        char best = ',';
        long most = 0;
        for (int i = 0; i < SEPARATORS.length(); i++) {
            char candidate = SEPARATORS.charAt(i);
            try {
                List<Row> sample = rows(candidate, SAMPLED);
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
        boolean mayBeSpaced = best == ',' || (best == '\t' && mixesTabsAndSpaces());
        return mayBeSpaced && isSpaced(most > 0) ? ' ' : best;
    }

    /** Whether a cell between tabs holds several numbers. */
    private boolean mixesTabsAndSpaces() {
        return rows('\t', SAMPLED).stream()
                .filter(row ->
                        row.cells().stream().noneMatch(cell -> cell.chars().anyMatch(Character::isLetter)))
                .flatMap(row -> row.cells().stream())
                .anyMatch(cell -> cell.matches("[\\d.]+ +[\\d. ]+") && TableMargins.isText(cell));
    }

    /**
     * Whether spaces separate the cells: most lines are several words that end in a number. That excludes "1 234",
     * which is one number, and "a,1 234", which a comma separates.
     */
    private boolean isSpaced(boolean hasCommas) {
        List<Row> sample = rows(' ', SAMPLED);
        List<Row> spaced = sample.stream()
                .filter(row -> row.cells().size() > 1
                        && LocaleNumberParser.looksLikeNumber(
                                row.get(row.cells().size() - 1)))
                .toList();
        boolean commasAreDecimal = sample.stream()
                .flatMap(row -> row.cells().stream())
                .allMatch(cell -> !cell.contains(",") || cell.matches("[-+]?\\d+,\\d+([eE][-+]?\\d+)?%?"));
        return (!hasCommas || commasAreDecimal)
                && 2 * spaced.size() >= sample.size()
                && spaced.stream().anyMatch(row -> !LocaleNumberParser.looksLikeNumber(String.join(" ", row.cells())));
    }

    List<Row> rows(char separator, int most) {
        return separator == ' ' ? words(most) : records(separator, most);
    }

    /** The comment just above a line, cut into cells. NumPy writes its header as such a comment. */
    List<String> commentAbove(int line, char separator) {
        String above = line < 2 ? "" : text.lines().skip(line - 2L).findFirst().orElse("");
        return above.startsWith("#")
                ? List.of(above.substring(1).strip().split(separator == ' ' ? "\\s+" : " *[" + separator + "] *", -1))
                : List.of();
    }

    public static int usualWidth(List<Row> rows) {
        Map<Integer, Long> counts = rows.stream()
                .limit(SAMPLED)
                .collect(Collectors.groupingBy(row -> row.cells().size(), Collectors.counting()));
        return counts.entrySet().stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(1);
    }

    private List<Row> words(int most) {
        List<Row> rows = new ArrayList<>();
        List<String> texts = new ArrayList<>();
        Iterator<String> lines = withoutComments.lines().iterator();
        for (int line = 1; rows.size() < most && lines.hasNext(); line++) {
            String next = lines.next();
            Row row = new Row(
                    line,
                    WORD.matcher(next)
                            .results()
                            .map(word -> word.group(word.group(1) == null ? 0 : 1))
                            .toList());
            // MATLAB and Octave start a comment with '%'.
            if (row.filled() > 0 && !next.startsWith("%") && !isComment(next.strip())) {
                rows.add(row);
                texts.add(next);
            }
        }
        return AlignedText.recut(rows, texts);
    }

    private List<Row> records(char separator, int most) {
        List<Row> rows = new ArrayList<>();
        int line = 1;
        try (CSVParser parser = CSVParser.parse(withoutComments, format(separator))) {
            for (Iterator<CSVRecord> each = parser.iterator();
                    rows.size() < most && each.hasNext();
                    line = (int) parser.getCurrentLineNumber() + 1) {
                String[] cells = each.next().values();
                Arrays.setAll(cells, i -> cells[i].strip());
                Row row = new Row(line, List.of(cells));
                if (row.filled() > 0) {
                    rows.add(row);
                }
            }
        } catch (IOException | UncheckedIOException e) {
            throw new InvalidScenarioException(line, "a quote is not closed, or text follows it");
        }
        return rows;
    }

    public static CSVFormat format(char separator) {
        return CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .get();
    }
}
