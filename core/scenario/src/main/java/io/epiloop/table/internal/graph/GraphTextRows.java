package io.epiloop.table.internal.graph;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.DelimitedText;
import io.epiloop.table.internal.ErrorValues;
import io.epiloop.table.internal.TextDecoder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVParser;

/**
 * The lines of a graph file as cells, whatever its separator. Comments and empty lines are left out. Such a file may be huge and
 * hold no numbers, so it is read a line at a time, where a table is read whole.
 */
final class GraphTextRows {
    private static final int SAMPLED = 200;
    private static final Pattern SPACES = Pattern.compile("[ \\t]+");
    private static final Pattern COMMENT = Pattern.compile("\\s(#[^\\s,;|]*).*");

    private final String text;
    private final char separator;

    GraphTextRows(byte[] file) {
        text = TextDecoder.decodeData(file);
        List<String> sample =
                text.lines().filter(GraphTextRows::hasData).limit(SAMPLED).toList();
        List<Character> votes = sample.stream().map(GraphTextRows::separator).toList();
        char first = votes.isEmpty() ? ' ' : votes.get(0);
        // The first line decides, unless it is a title that most lines disagree with.
        long agreeing = first == ' '
                ? Collections.frequency(votes, ' ')
                : sample.stream().filter(line -> line.indexOf(first) >= 0).count();
        separator = 2 * agreeing > sample.size() ? first : commonest(votes, first);
    }

    /**
     * The separator that most lines suggest. Any other that two lines have counts triple against the space, which
     * titles and notes also have.
     */
    private static char commonest(List<Character> votes, char otherwise) {
        char best = otherwise;
        int most = 0;
        for (char candidate : new char[] {'\t', ';', '|', ',', ' '}) {
            int count = Collections.frequency(votes, candidate);
            int score = candidate == ' ' || count < 2 ? count : 3 * count;
            best = score > most ? candidate : best;
            most = Math.max(most, score);
        }
        return best;
    }

    private static char separator(String line) {
        String bare = line.strip().replaceAll("\"[^\"]*\"", "x").replaceAll("\\{.*}", "");
        // With spaces between the cells, a comma can only be a decimal one.
        return bare.matches("[^\\s,;|]+( +[^\\s,;|]+){1,9} +\\d+,\\d+")
                ? ' '
                : (char) "\t;|,"
                        .chars()
                        .filter(c -> bare.indexOf(c) >= 0)
                        .findFirst()
                        .orElse(' ');
    }

    private static boolean hasData(String line) {
        String stripped = line.strip();
        return !(stripped.startsWith("#") && (DelimitedText.isComment(stripped) || isCommentedHeader(stripped)))
                && !stripped.startsWith("%")
                && !stripped.startsWith("//")
                && !stripped.startsWith("sep=")
                && !stripped.startsWith("\"sep=")
                && stripped.chars().anyMatch(c -> ",;|\t \"".indexOf(c) < 0);
    }

    /**
     * A line that starts with a lone '#' is a comment, unless it names both people: then the '#' heads a column of row
     * numbers.
     */
    private static boolean isCommentedHeader(String line) {
        return line.matches("#[\\t;,|].*")
                && (line.charAt(1) == '\t' || !EdgeColumns.namesTwoPeople(List.of(line.split("[;,|]"))));
    }

    /** Spreadsheets use semicolons where the comma is the decimal mark. */
    boolean hasDecimalCommas() {
        return separator == ';';
    }

    Stream<Row> rows() {
        AtomicInteger number = new AtomicInteger();
        return text.lines().<Row>mapMulti((line, out) -> {
            number.incrementAndGet();
            if (hasData(line)) {
                out.accept(new Row(number.get(), cells(line, number.get())).trimmed());
            }
        });
    }

    private List<String> cells(String whole, int number) {
        String line = whole.indexOf('"') < 0 && whole.contains("#")
                ? COMMENT.matcher(whole)
                        .replaceFirst(rest -> ErrorValues.isError(rest.group(1))
                                        && !rest.group(1).matches("#+")
                                ? "$0"
                                : "")
                : whole;
        // NetworkX writes an edge's attributes as a Python dictionary.
        line = line.endsWith("}") ? line.replaceFirst("\\{(?:'weight': ([^,}]+))?}$", "$1") : line;
        List<String> cells = new ArrayList<>(
                line.indexOf('"') >= 0
                        ? quoted(line, number)
                        : Arrays.asList(
                                separator == ' '
                                        ? SPACES.split(line.strip())
                                        : line.split(separator == '|' ? "\\|" : String.valueOf(separator))));
        cells.replaceAll(String::strip);
        return cells;
    }

    private List<String> quoted(String line, int number) {
        try (CSVParser parser =
                CSVParser.parse(separator == ' ' ? line.strip() : line, DelimitedText.format(separator))) {
            return parser.getRecords().get(0).stream()
                    .filter(cell -> separator != ' ' || !cell.isEmpty())
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            throw new InvalidScenarioException(number, "a quote is not closed, or text follows it");
        }
    }
}
