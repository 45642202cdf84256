package io.epiloop.scenario;

import io.epiloop.scenario.TextRows.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads an edge list, or sums a list of timed contacts into one. */
final class EdgeListReader {
    /** What the scenario says about the file; null where it is silent. */
    record Layout(@Nullable Boolean isTimed, @Nullable Boolean hasHeader) {}

    /** Above any number of people. */
    private static final long PAIRING = 1_000_000_007;

    private static final int ROWS_SAMPLED = 200;
    private static final int MOST_PROBLEMS = 10;

    private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2},\\d{3}");

    private final TextRows text;
    private final EdgeColumns columns;
    private final Map<String, Integer> people = new HashMap<>();
    private final Map<Long, Double> weights = new LinkedHashMap<>();
    private final List<Problem> problems = new ArrayList<>();

    /** The lines that were dropped, by what is wrong with them. */
    private final Map<String, IntSummaryStatistics> dropped = new LinkedHashMap<>();

    private EdgeListReader(TextRows text, EdgeColumns columns) {
        this.text = text;
        this.columns = columns;
    }

    /** Throws an {@link InvalidScenarioException} whose lines are those of this file. */
    static EdgeList read(byte[] file, Layout layout) throws IOException {
        TextRows text = new TextRows(file);
        List<Row> sample = text.rows().limit(ROWS_SAMPLED).toList();
        if (sample.isEmpty()) {
            throw new IOException("the file has no edges");
        }
        EdgeListReader reader = new EdgeListReader(text, EdgeColumns.of(sample, layout));
        text.rows()
                .skip(reader.columns.hasHeader() ? 1 : 0)
                .takeWhile(row -> reader.problems.size() < MOST_PROBLEMS)
                .forEach(reader::add);
        if (!reader.problems.isEmpty()) {
            throw new InvalidScenarioException(reader.problems);
        }
        if (reader.weights.isEmpty()) {
            throw new IOException("the file has no edges");
        }
        return reader.finish(sample.get(0), layout);
    }

    private void add(Row row) {
        List<String> cells = row.cells();
        int needed = 1
                + IntStream.of(columns.from(), columns.to(), columns.weight(), columns.time())
                        .max()
                        .orElseThrow();
        if (cells.size() < needed
                || cells.size() > columns.width()
                || cells.get(columns.from()).isEmpty()
                || cells.get(columns.to()).isEmpty()) {
            problems.add(new Problem(
                    row.line(),
                    "",
                    "expected " + columns.width() + " cells, as on the first line, but found "
                            + cells.stream().filter(cell -> !cell.isEmpty()).count()));
            return;
        }
        double weight = columns.weight() == EdgeColumns.NONE ? 1 : TextRows.number(cells.get(columns.weight()));
        if (!(weight >= 0 && weight <= Limits.COUNT)) {
            problems.add(new Problem(
                    row.line(),
                    "",
                    "the weight '" + cells.get(columns.weight()) + "' is not a number from 0 to "
                            + Numbers.text(Limits.COUNT)));
        } else if (columns.weight() != EdgeColumns.NONE
                && !text.hasDecimalCommas()
                && THOUSANDS.matcher(cells.get(columns.weight())).matches()) {
            problems.add(new Problem(
                    row.line(),
                    "",
                    "the comma in '" + cells.get(columns.weight())
                            + "' could mark thousands or decimals; write the weight without one"));
        } else if (columns.time() != EdgeColumns.NONE
                && !cells.get(columns.time()).matches("-?\\d.*")) {
            problems.add(new Problem(row.line(), "", "'" + cells.get(columns.time()) + "' is not a time"));
        } else {
            add(row.line(), person(cells.get(columns.from())), person(cells.get(columns.to())), weight);
        }
    }

    private void add(int line, int one, int other, double weight) {
        Limit.POPULATION.enforce(line, people.size());
        boolean timed = columns.time() != EdgeColumns.NONE;
        // Not shifted: the hash of a Long folds its halves, and most pairs would collide.
        long pair = Math.min(one, other) * PAIRING + Math.max(one, other);
        if (one == other || weight == 0) {
            drop(one == other ? "loop(s)" : "edge(s) of weight 0", line);
            return;
        }
        if (!timed && weights.containsKey(pair)) {
            drop(
                    "repeated edge(s)" + (columns.weight() == EdgeColumns.NONE ? "" : ", keeping the largest weight"),
                    line);
        }
        weights.merge(pair, weight, timed ? Double::sum : Math::max);
    }

    private void drop(String what, int line) {
        dropped.computeIfAbsent(what, key -> new IntSummaryStatistics()).accept(line);
    }

    private int person(String id) {
        return people.computeIfAbsent(id, key -> people.size());
    }

    private EdgeList finish(Row first, Layout layout) {
        List<String> notes = new ArrayList<>(List.of(people.size() + " people and " + weights.size() + " edges"
                + (columns.time() != EdgeColumns.NONE
                        ? ", summed from timed contacts"
                        : columns.weight() != EdgeColumns.NONE ? ", weighted" : "")));
        dropped.forEach((what, lines) ->
                notes.add("dropped " + lines.getCount() + " " + what + ", first on line " + lines.getMin()));
        if (layout.hasHeader() == null
                && !columns.hasHeader()
                && first.cells().stream().allMatch(cell -> Double.isNaN(TextRows.number(cell)))) {
            notes.add(
                    "line " + first.line() + " is read as an edge; add 'header: true' to the graph if it is a header");
        }
        if (columns.weight() == EdgeColumns.NONE && columns.time() == EdgeColumns.NONE && columns.width() > 2) {
            notes.add("no column is named 'weight', so all edges count alike");
        }
        Map<String, String> spellings = new HashMap<>();
        List<String> ids = people.keySet().stream()
                .sorted(Comparator.comparingInt(String::length).thenComparing(id -> id))
                .toList();
        int[] ranks = new int[ids.size()];
        for (int rank = 0; rank < ranks.length; rank++) {
            String id = ids.get(rank);
            ranks[person(id)] = rank;
            String twin = spellings.put(id.toLowerCase(Locale.ROOT), id);
            if (twin != null && notes.size() < MOST_PROBLEMS) {
                notes.add("'" + twin + "' and '" + id + "' are read as two people");
            }
        }
        return new EdgeList(
                people.size(),
                weights.keySet().stream()
                        .mapToInt(pair -> ranks[(int) (pair / PAIRING)])
                        .toArray(),
                weights.keySet().stream()
                        .mapToInt(pair -> ranks[(int) (pair % PAIRING)])
                        .toArray(),
                weights.values().stream().mapToDouble(weight -> weight).toArray(),
                notes);
    }
}
