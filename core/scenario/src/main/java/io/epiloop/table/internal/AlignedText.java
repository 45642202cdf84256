package io.epiloop.table.internal;

import io.epiloop.table.internal.DataTable.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Cuts a table whose columns are aligned with spaces, and whose labels may hold a space themselves, as "New York" does. */
final class AlignedText {
    private static final Pattern WIDE_GAP = Pattern.compile("\\S {2,}\\S");
    private static final Pattern GAP = Pattern.compile("\\s{2,}|\\t");

    private AlignedText() {}

    /**
     * The rows cut at their wide gaps, if that makes them equally long where cutting at every space does not. Otherwise
     * they come back as they are.
     *
     * @param words the rows, cut at every space
     * @param lines the text of each row
     */
    static List<Row> recut(List<Row> words, List<String> lines) {
        int[] aligned = IntStream.range(0, lines.size())
                .filter(i -> WIDE_GAP.matcher(lines.get(i)).find())
                .toArray();
        int[] data = IntStream.of(aligned)
                .filter(i -> LocaleNumberParser.looksLikeNumber(
                        words.get(i).get(words.get(i).cells().size() - 1)))
                .toArray();
        if (data.length == 0 || lines.stream().anyMatch(line -> line.contains("\""))) {
            return words;
        }
        int width = cells(lines.get(data[0])).size();
        int top = IntStream.of(aligned).filter(i -> i < data[0]).max().orElse(data[0]);
        int[] table = IntStream.rangeClosed(top, data[data.length - 1])
                .filter(i -> cells(lines.get(i)).size() == width)
                .toArray();
        if (IntStream.of(data).anyMatch(i -> cells(lines.get(i)).size() != width)
                || IntStream.of(table)
                                .map(i -> words.get(i).cells().size())
                                .distinct()
                                .count()
                        == 1) {
            return words;
        }
        // The longest label may leave only one space before its number, so rows with no wide gap are cut too.
        return IntStream.range(0, lines.size())
                .mapToObj(i -> i >= top && cells(lines.get(i)).size() == width
                        ? new Row(words.get(i).line(), cells(lines.get(i)))
                        : words.get(i))
                .toList();
    }

    /** Cuts at wide gaps, and at single spaces between the numbers that end a line. */
    private static List<String> cells(String line) {
        List<String> cells = new ArrayList<>();
        List<String> chunks = GAP.splitAsStream(line.strip()).toList();
        for (int i = 0; i < chunks.size(); i++) {
            List<String> words = List.of(chunks.get(i).split(" ", -1));
            int label = words.size();
            while (label > 0 && LocaleNumberParser.looksLikeNumber(words.get(label - 1))) {
                label--;
            }
            if (label > 0 && i < chunks.size() - 1) {
                label = words.size();
            }
            if (label > 0) {
                cells.add(String.join(" ", words.subList(0, label)));
            }
            cells.addAll(words.subList(label, words.size()));
        }
        return cells;
    }
}
