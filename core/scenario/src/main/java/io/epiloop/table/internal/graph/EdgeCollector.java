package io.epiloop.table.internal.graph;

import io.epiloop.scenario.EdgeList;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.Limits;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.network.ContactFile;
import io.epiloop.scenario.internal.network.Roster;
import io.epiloop.table.internal.Totals;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Gathers the people and edges of a graph file in any format, so that one graph gives one {@link EdgeList} however it is saved. */
final class EdgeCollector {
    /** What becomes of a pair that comes again. */
    enum Repeats {
        DROPPED,
        LARGEST_WEIGHT_KEPT,
        SUMMED
    }

    static final String UNDIRECTED = "contacts go both ways, so the direction of an edge is not used";

    /** A pair is keyed as smaller × this + larger, so it must be above any number of people. */
    private static final long PAIRING = 1_000_000_007;

    private static final int MOST_NOTES = 10;
    private static final Pattern WHOLE = Pattern.compile("\\d+([.,]0+)?");
    private static final Pattern NEEDLESS = Pattern.compile("^0+(?=\\d)|\\.$");

    private final Map<String, Integer> people = new HashMap<>();
    private final Map<Long, Double> weights = new LinkedHashMap<>();

    /** The lines that were dropped, by what is wrong with them. */
    private final Map<String, IntSummaryStatistics> dropped = new LinkedHashMap<>();

    private final MeetingCollector meetings = new MeetingCollector();

    private double sumOfWeights;
    private long listed;

    int person(String id, int line) {
        int before = people.size();
        int person = people.computeIfAbsent(id, key -> before);
        // The limit is looked up in the environment, which is too slow to do for each line.
        if (person == before && before % 1024 == 0) {
            Limit.POPULATION.enforce(line, people.size());
        }
        return person;
    }

    int people() {
        return people.size();
    }

    boolean knows(String id) {
        return people.containsKey(id);
    }

    boolean hasOnlyNumbers() {
        return people.keySet().stream().allMatch(WHOLE.asMatchPredicate());
    }

    boolean hasNoNumbers() {
        return people.keySet().stream().noneMatch(WHOLE.asMatchPredicate());
    }

    /** Whether a number is the sum of the weights so far, or the count of the edges. */
    boolean addsUpTo(double total) {
        return Totals.equalsAfterRounding(total, sumOfWeights) || total == listed;
    }

    static boolean isWeight(double weight) {
        return weight >= 0 && weight <= Limits.COUNT;
    }

    static String badWeight(String text) {
        return "the weight '" + text + "' is not a number from 0 to " + Numbers.text(Limits.COUNT);
    }

    void add(int line, String from, String to, double weight, Repeats repeats) {
        int one = person(from, line);
        int other = person(to, line);
        sumOfWeights += weight;
        listed++;
        // A product and not a shift, because Long.hashCode XORs the two halves, and most pairs would collide.
        long pair = Math.min(one, other) * PAIRING + Math.max(one, other);
        if (one == other || weight == 0) {
            drop(one == other ? "loop(s)" : "edge(s) of weight 0", line);
            return;
        }
        if (repeats != Repeats.SUMMED && weights.containsKey(pair)) {
            drop("repeated edge(s)" + (repeats == Repeats.DROPPED ? "" : ", keeping the largest weight"), line);
        }
        weights.merge(pair, weight, repeats == Repeats.SUMMED ? Double::sum : Math::max);
    }

    void addMeeting(int line, String from, String to, String time) {
        meetings.add(line, person(from, line), person(to, line), time);
    }

    private void drop(String what, int line) {
        dropped.computeIfAbsent(what, key -> new IntSummaryStatistics()).accept(line);
    }

    /**
     * Numbers the people in the order of their ids.
     *
     * @param kind what the first note says of the edges, such as ", weighted"
     */
    ContactFile finish(String kind, List<String> ownNotes) {
        List<String> notes = new ArrayList<>(ownNotes);
        Map<String, String> spellings = new HashMap<>();
        List<String> ids = people.keySet().stream().sorted(Roster.ORDER).toList();
        int[] ranks = new int[ids.size()];
        for (int rank = 0; rank < ranks.length; rank++) {
            String id = ids.get(rank);
            ranks[person(id, 0)] = rank;
            String lookalike = spellings.put(spelling(id), id);
            if (lookalike != null && notes.size() < MOST_NOTES) {
                notes.add("'" + lookalike + "' and '" + id + "' are read as two people");
            }
        }
        return new ContactFile("", edgeList(ranks.length, ranks, kind, notes), ids, meetings.finish(ranks));
    }

    /** For ids that count from 1 to the population, whether or not an edge names them. */
    ContactFile finishNumbered(int population, String kind, List<String> ownNotes) {
        int[] ranks = new int[people.size()];
        people.forEach((id, person) -> ranks[person] = Integer.parseInt(id) - 1);
        EdgeList edges = edgeList(population, ranks, kind, ownNotes);
        return new ContactFile(
                "",
                edges,
                IntStream.rangeClosed(1, population).mapToObj(Integer::toString).toList(),
                null);
    }

    private EdgeList edgeList(int population, int[] ranks, String kind, List<String> ownNotes) {
        Limit.POPULATION.enforce(0, population);
        if (weights.isEmpty()) {
            throw new InvalidScenarioException(0, "the file has no edges");
        }
        List<String> notes = new ArrayList<>(List.of(population + " people and " + weights.size() + " edges" + kind));
        dropped.forEach((what, lines) ->
                notes.add("dropped " + lines.getCount() + " " + what + ", first on line " + lines.getMin()));
        notes.addAll(ownNotes);
        return new EdgeList(
                population,
                weights.keySet().stream()
                        .mapToInt(pair -> ranks[(int) (pair / PAIRING)])
                        .toArray(),
                weights.keySet().stream()
                        .mapToInt(pair -> ranks[(int) (pair % PAIRING)])
                        .toArray(),
                weights.values().stream().mapToDouble(weight -> weight).toArray(),
                notes);
    }

    /** Ids that agree in this are likely to be one person, written in two ways. */
    private static String spelling(String id) {
        return NEEDLESS.matcher(Normalizer.normalize(id, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT))
                .replaceAll("");
    }

    /** 7.0 is the person 7: pandas writes a column of ids so once it has had a gap. */
    static String withoutDecimals(String id) {
        return id.endsWith("0") && WHOLE.matcher(id).matches() ? id.replaceFirst("[.,]0+$", "") : id;
    }
}
