package io.epiloop.cli.internal.terminal;

import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.analysis.internal.forecast.Quantities;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Formats text for people. */
public final class Terminal {
    /** A longer table of results would scroll everything else away, so only its ends are shown. */
    private static final int MOST_ROWS = 200;

    private static final int ROWS_AT_EACH_END = 20;

    private Terminal() {}

    /**
     * Replaces control characters, so that text from a file or a server cannot send escape sequences to the terminal.
     */
    public static String printable(String text) {
        return text.replaceAll("[\\p{Cc}&&[^\\n]]", "?");
    }

    /** A line that a POSIX shell splits into these words again. */
    public static String command(List<String> words) {
        return printable(words.stream()
                .map(word -> word.matches("[\\w./:@%+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" ")));
    }

    public static void printTable(List<String> headings, List<List<String>> rows) {
        List<List<String>> lines =
                Stream.concat(Stream.of(headings), rows.stream()).toList();
        int[] widths = IntStream.range(0, headings.size())
                .map(column -> lines.stream()
                        .mapToInt(line -> line.get(column).length())
                        .max()
                        .orElseThrow())
                .toArray();
        StringBuilder text = new StringBuilder();
        for (List<String> line : lines) {
            for (int column = 0; column < widths.length; column++) {
                text.append(line.get(column))
                        .append(
                                column == widths.length - 1
                                        ? "\n"
                                        : " "
                                                .repeat(widths[column]
                                                        + 2
                                                        - line.get(column).length()));
            }
        }
        System.out.print(printable(text.toString().replaceAll("(?m)(?<! ) ++$", "")));
    }

    /** Output that goes to a file or a pipe is never cut, because a script may read it. */
    private static void printResults(List<String> headings, List<List<String>> rows) {
        List<List<String>> shown = Boolean.getBoolean("epiloop.terminal-output") ? ends(rows) : rows;
        printTable(headings, shown);
        if (shown.size() < rows.size()) {
            System.out.println("(" + Quantities.count(rows.size() - 2L * ROWS_AT_EACH_END, "more row")
                    + " left out. To see all, send the output to a file or a pager.)");
        }
    }

    /** All the rows of a short table; of a long one, the first and the last, with a row of dots between them. */
    static List<List<String>> ends(List<List<String>> rows) {
        if (rows.size() <= MOST_ROWS) {
            return rows;
        }
        return Stream.of(
                        rows.subList(0, ROWS_AT_EACH_END),
                        List.of(Collections.nCopies(rows.get(0).size(), "...")),
                        rows.subList(rows.size() - ROWS_AT_EACH_END, rows.size()))
                .flatMap(List::stream)
                .toList();
    }

    public static void printOutcomes(List<OutcomeTable.Row> outcomes, List<Exhibit> exhibits) {
        if (outcomes.isEmpty()) {
            System.err.println("The scenario has no outcomes section, so there is no table.");
        } else {
            printResults(
                    OutcomeTable.HEADINGS,
                    outcomes.stream().map(OutcomeTable.Row::cells).toList());
        }
        for (Exhibit exhibit : exhibits) {
            System.out.println(printable("\n" + exhibit.title() + ". " + exhibit.note()));
            printResults(exhibit.headings(), exhibit.rows());
            if (!exhibit.sketch().isEmpty()) {
                System.out.println(printable("\n" + String.join("\n", exhibit.sketch())));
            }
        }
    }
}
