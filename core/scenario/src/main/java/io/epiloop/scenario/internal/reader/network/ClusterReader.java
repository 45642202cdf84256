package io.epiloop.scenario.internal.reader.network;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.FLAG;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.either;
import static io.epiloop.scenario.internal.document.ValueType.listOf;
import static io.epiloop.scenario.internal.document.ValueType.named;

import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.network.Wiring;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads the graphs of {@code type: households} and {@code type: clusters}. */
final class ClusterReader {
    private static final int LARGEST = 10_000;

    static final Key SIZES = new Key(
            "sizes",
            either(listOf(NUMBER), named(NUMBER)),
            inWords("required without size"),
            "The shares of households or clusters with 1, 2, 3, … people, or the share of each size as in {5: 0.7, 40: 0.3}.");
    static final Key SIZE = new Key(
            "size", NUMBER, inWords("required without sizes"), "The number of people in each household or cluster.");
    static final Key HEADS = new Key(
            "heads",
            listOf(TEXT),
            OPTIONAL,
            "Each household gets one person from these groups, so that children do not live alone.");
    static final Key BY_GROUP = new Key(
            "by_group",
            FLAG,
            byDefault(false),
            "Whether each cluster has people of one group only, as a school class does.");

    private ClusterReader() {}

    static Wiring read(Field graph, List<Integer> who, NameList groups, Namespace names, long seed) {
        Map<Integer, Double> shares = new TreeMap<>();
        if (graph.hasOneOf(SIZE, SIZES) && graph.get(SIZE).isPresent()) {
            shares.put((int) names.whole(graph.get(SIZE), 2, LARGEST), 1.0);
        } else if (graph.get(SIZES).node() instanceof Node.Mapping) {
            for (Field entry : graph.get(SIZES).entries()) {
                if (entry.name().matches("[1-9]\\d{0,3}")) {
                    shares.put(Integer.parseInt(entry.name()), names.share(entry));
                } else {
                    entry.problem("a size is a whole number from 1 to " + (LARGEST - 1));
                }
            }
        } else {
            graph.get(SIZES).items().forEach(item -> shares.put(shares.size() + 1, names.share(item)));
        }
        if (graph.get(SIZES).isPresent()) {
            GroupReader.checkShares(
                    graph.get(SIZES),
                    shares.values().stream().mapToDouble(share -> share).toArray());
        }
        List<Integer> heads = groups.numbers(graph.get(HEADS));
        if (!who.isEmpty() && !who.containsAll(heads)) {
            graph.get(HEADS).problem("names a group that is not among the layer's 'who'");
        }
        NetworkKeys.forbid(graph.get(BY_GROUP), groups.all().isEmpty(), "without groups");
        return new Wiring.Clusters(
                who,
                List.copyOf(shares.keySet()),
                List.copyOf(shares.values()),
                heads,
                graph.get(BY_GROUP).flag(),
                seed);
    }
}
