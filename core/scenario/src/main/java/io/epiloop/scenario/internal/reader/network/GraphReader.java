package io.epiloop.scenario.internal.reader.network;

import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.FLAG;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.oneOf;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.EdgeList;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.NetworkModel.GraphSpec;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Registry;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.SimulationReader;
import io.epiloop.table.internal.graph.EdgeListReader;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Reads {@code model.graph}, and the population that goes with it. */
public final class GraphReader {
    private static final Map<String, Boolean> IS_CONTACTS = Map.of("edges", false, "contacts", true);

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
            "The chance of a long link falls as the distance to the power of minus this.");
    private static final Key FORMAT = new Key(
            "format",
            oneOf(IS_CONTACTS.keySet()),
            inWords("found from the file"),
            "Whether a row is an edge, or a timed contact between two people.");
    private static final Key HEADER =
            new Key("header", FLAG, inWords("found from the file"), "Whether the file's first line names its columns.");

    static final Registry<Function<GraphReader, GraphSpec>> TYPES =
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
        TYPES.add("file", "Your own graph.", GraphReader::file, FileKeys.PATH, FORMAT, HEADER, FileKeys.SHEET);
    }

    private final Field graph;
    private final Field populationField;
    private final Namespace names;
    private final long runSeed;
    private final Datasets datasets;
    private final GraphSpec spec;
    private double population;

    GraphReader(Field graph, Field populationField, Namespace names, long runSeed, Datasets datasets) {
        this.graph = graph;
        this.populationField = populationField;
        this.names = names;
        this.runSeed = runSeed;
        this.datasets = datasets;
        this.population = populationField.isPresent() ? names.whole(populationField, 2, Integer.MAX_VALUE) : Double.NaN;
        Limit.POPULATION.enforce(populationField.node().line(), population);
        this.spec = TYPES.readerOf(graph).map(reader -> reader.apply(this)).orElse(new GraphSpec.FromFile(null));
    }

    GraphSpec spec() {
        return spec;
    }

    /** 0 if it is not known. */
    int population() {
        return (int) population;
    }

    private GraphSpec regular() {
        double degree = names.whole(graph.get(DEGREE), 1, Integer.MAX_VALUE);
        return new GraphSpec.Regular((int) degree, seedFor(degree));
    }

    private GraphSpec random() {
        double degree = names.number(graph.get(DEGREE), n -> n > 0, "above 0");
        return new GraphSpec.PoissonDegrees(degree, seedFor(degree));
    }

    private GraphSpec smallWorld() {
        double radius = names.whole(graph.get(RADIUS), 1, 100);
        double longRange = names.whole(graph.get(LONG_RANGE), 0, 1000);
        double exponent = names.number(graph.get(EXPONENT), n -> n >= 0 && n <= 10, "from 0 to 10");
        return new GraphSpec.SmallWorld(
                (int) radius, (int) longRange, exponent, seedFor(2 * radius * (radius + 1) + 2 * longRange));
    }

    /** Checks the size of a generated graph, and returns its seed. */
    private long seedFor(double degree) {
        if (!populationField.isPresent()) {
            populationField.problem("a value is required here");
        }
        if (degree >= population) {
            graph.problem("gives each person " + Numbers.text(degree) + " neighbours, which needs a larger population");
        } else if (degree * population / 2 > FixedLimits.EDGES) {
            graph.problem("gives " + Numbers.text(Math.rint(degree * population / 2)) + " edges, and the limit is "
                    + FixedLimits.EDGES);
        }
        return graph.get(SEED).isPresent() ? SimulationReader.seed(graph.get(SEED), names) : runSeed;
    }

    private GraphSpec file() {

        EdgeListReader.Layout layout = new EdgeListReader.Layout(
                graph.get(FORMAT).isPresent()
                        ? graph.get(FORMAT).choice("format", IS_CONTACTS).orElse(false)
                        : null,
                graph.get(HEADER).isPresent() ? graph.get(HEADER).flag() : null,
                graph.get(FileKeys.SHEET).optionalText());
        Optional<EdgeList> edges = datasets.edges(graph.get(FileKeys.PATH), layout);
        int listed = edges.map(EdgeList::people).orElse(0);
        if (population < listed) {
            populationField.problem("is less than the " + listed + " people in the file");
        }
        population = populationField.isPresent() ? population : listed;
        return new GraphSpec.FromFile(edges.orElse(null));
    }
}
