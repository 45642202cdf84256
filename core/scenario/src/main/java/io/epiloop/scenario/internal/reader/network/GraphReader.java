package io.epiloop.scenario.internal.reader.network;

import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.NetworkModel.GraphSpec;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Registry;
import io.epiloop.scenario.internal.network.Demography;
import io.epiloop.scenario.internal.network.Wiring;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.SimulationReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the graph of one layer. */
public final class GraphReader {
    public static final Key SEED =
            new Key("seed", NUMBER, inWords("the run's seed"), "The seed from which the graph is built.");
    private static final Key DEGREE = new Key("degree", NUMBER, REQUIRED, "The mean number of neighbours of a person.");
    private static final Key RADIUS =
            new Key("radius", NUMBER, byDefault(1), "Each person is linked to all within this distance on the grid.");
    private static final Key LONG_RANGE =
            new Key("long_range", NUMBER, byDefault(1), "How many long links each person draws.");
    private static final Key EXPONENT = new Key(
            "exponent",
            NUMBER,
            byDefault(2),
            "The probability of a long link is proportional to 1 / distance^exponent.");

    static final Registry<Function<GraphReader, Wiring>> TYPES =
            new Registry<>("graph type", REQUIRED, "How the graph is made.");

    static {
        TYPES.add(
                "regular",
                "Everyone has the same number of neighbours, chosen at random.",
                GraphReader::regular,
                DEGREE,
                SEED);
        TYPES.add(
                "random",
                "Each pair is linked independently, so degrees are Poisson.",
                GraphReader::random,
                DEGREE,
                SEED);
        TYPES.add(
                "small_world",
                "Kleinberg's grid, with local and long links.",
                GraphReader::smallWorld,
                RADIUS,
                LONG_RANGE,
                EXPONENT,
                SEED);
        TYPES.add(
                "households",
                "People live in households, in which all meet.",
                GraphReader::clusters,
                ClusterReader.SIZE,
                ClusterReader.SIZES,
                ClusterReader.HEADS,
                SEED);
        TYPES.add(
                "clusters",
                "People belong to classes or workplaces, in which all meet.",
                GraphReader::clusters,
                ClusterReader.SIZE,
                ClusterReader.SIZES,
                ClusterReader.BY_GROUP,
                SEED);
        TYPES.add(
                "mixing",
                "Groups are linked at random, in proportion to a contact matrix.",
                GraphReader::mixing,
                MixingReader.MATRIX,
                DEGREE,
                SEED);
        TYPES.add(
                "file",
                "Your own graph, read from a file.",
                reader -> Objects.requireNonNull(reader.file),
                GraphFileReader.KEYS);
    }

    /** What all layers of a model share. The seed is the model's, or else the run's. */
    record Setting(Demography demography, long seed, NameList groups, Namespace names, Datasets datasets) {}

    private final Field graph;
    private final List<Integer> who;
    private final Setting setting;
    private final Namespace names;
    private final long usualSeed;
    private final Wiring.@Nullable FromFile file;

    /** @param file what {@link GraphFileReader} has read, if the graph is a file */
    GraphReader(Field graph, List<Integer> who, Setting setting, long usualSeed, Wiring.@Nullable FromFile file) {
        this.graph = graph;
        this.who = who;
        this.setting = setting;
        this.names = setting.names();
        this.usualSeed = usualSeed;
        this.file = file;
    }

    Wiring read() {
        return TYPES.readerOf(graph).map(reader -> reader.apply(this)).orElse(new Wiring.FromFile(null, false, null));
    }

    private Wiring regular() {
        double degree = names.whole(graph.get(DEGREE), 1, Integer.MAX_VALUE);
        return new Wiring.Plain(who, new GraphSpec.Regular((int) degree, seedFor(degree)));
    }

    private Wiring random() {
        double degree = names.number(graph.get(DEGREE), n -> n > 0, "above 0");
        return new Wiring.Plain(who, new GraphSpec.PoissonDegrees(degree, seedFor(degree)));
    }

    private Wiring smallWorld() {
        double radius = names.whole(graph.get(RADIUS), 1, 100);
        double longRange = names.whole(graph.get(LONG_RANGE), 0, 1000);
        double exponent = names.number(graph.get(EXPONENT), n -> n >= 0 && n <= 10, "from 0 to 10");
        return new Wiring.Plain(
                who,
                new GraphSpec.SmallWorld(
                        (int) radius, (int) longRange, exponent, seedFor(2 * radius * (radius + 1) + 2 * longRange)));
    }

    private Wiring clusters() {
        return ClusterReader.read(graph, who, setting.groups(), names, seedFor(1));
    }

    private Wiring mixing() {
        List<String> all = setting.groups().all();
        List<Integer> members =
                who.isEmpty() ? IntStream.range(0, all.size()).boxed().toList() : who;
        double degree = names.number(graph.get(DEGREE), n -> n > 0, "above 0");
        List<String> notes = new ArrayList<>();
        List<Double> contacts = MixingReader.read(
                graph.get(MixingReader.MATRIX),
                members.stream().map(all::get).toList(),
                names,
                setting.datasets(),
                notes::add);
        return new Wiring.Mixing(members, contacts, degree, seedFor(degree), notes);
    }

    /** Checks the size of a generated graph, and returns its seed. */
    private long seedFor(double degree) {
        int members = setting.demography().size(who);
        if (degree >= members && setting.demography().population() > 0) {
            graph.problem("gives each person " + Numbers.text(degree) + " neighbours, which needs a larger population"
                    + (who.isEmpty() ? "" : " than the " + members + " in this layer"));
        } else if (degree * members / 2 > FixedLimits.EDGES) {
            graph.problem("gives " + Numbers.text(Math.rint(degree * members / 2)) + " edges, and the limit is "
                    + FixedLimits.EDGES);
        }
        return graph.get(SEED).isPresent() ? SimulationReader.seed(graph.get(SEED), names) : usualSeed;
    }
}
