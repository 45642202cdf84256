package io.epiloop.scenario.internal.reader.network;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.EdgeList;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.NetworkModel.GraphSpec;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.SimulationReader;
import io.epiloop.table.internal.graph.EdgeListReader;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads {@code model.graph}, and the population that goes with it. */
final class GraphReader {
    private final Field graph;
    private final Field size;
    private final Namespace names;
    private final long runSeed;
    private final Datasets datasets;
    private final GraphSpec spec;
    private double population;

    GraphReader(Field model, Namespace names, long runSeed, Datasets datasets) {
        this.graph = model.get("graph");
        this.size = model.get("population");
        this.names = names;
        this.runSeed = runSeed;
        this.datasets = datasets;
        this.population = size.isPresent() ? names.whole(size, 2, Integer.MAX_VALUE) : Double.NaN;
        Limit.POPULATION.enforce(size.node().line(), population);
        Map<String, Supplier<GraphSpec>> types = Map.of(
                "regular", this::regular, "random", this::random, "small_world", this::smallWorld, "file", this::file);
        this.spec =
                graph.get("type").choice("graph type", types).map(Supplier::get).orElse(new GraphSpec.FromFile(null));
    }

    GraphSpec spec() {
        return spec;
    }

    /** 0 if it is not known. */
    int population() {
        return (int) population;
    }

    private GraphSpec regular() {
        double degree = names.whole(graph.allow("type", "degree", "seed").get("degree"), 1, Integer.MAX_VALUE);
        return new GraphSpec.Regular((int) degree, seedFor(degree));
    }

    private GraphSpec random() {
        double degree = names.number(graph.allow("type", "degree", "seed").get("degree"), n -> n > 0, "above 0");
        return new GraphSpec.PoissonDegrees(degree, seedFor(degree));
    }

    private GraphSpec smallWorld() {
        graph.allow("type", "radius", "long_range", "exponent", "seed");
        double radius = graph.get("radius").isPresent() ? names.whole(graph.get("radius"), 1, 100) : 1;
        double longRange = graph.get("long_range").isPresent() ? names.whole(graph.get("long_range"), 0, 1000) : 1;
        double exponent = graph.get("exponent").isPresent()
                ? names.number(graph.get("exponent"), n -> n >= 0 && n <= 10, "from 0 to 10")
                : 2;
        return new GraphSpec.SmallWorld(
                (int) radius, (int) longRange, exponent, seedFor(2 * radius * (radius + 1) + 2 * longRange));
    }

    /** Checks the size of a generated graph, and returns its seed. */
    private long seedFor(double degree) {
        if (!size.isPresent()) {
            size.problem("a value is required here");
        }
        if (degree >= population) {
            graph.problem("gives each person " + Numbers.text(degree) + " neighbours, which needs a larger population");
        } else if (degree * population / 2 > FixedLimits.EDGES) {
            graph.problem("gives " + Numbers.text(Math.rint(degree * population / 2)) + " edges, and the limit is "
                    + FixedLimits.EDGES);
        }
        return graph.get("seed").isPresent() ? SimulationReader.seed(graph.get("seed"), names) : runSeed;
    }

    private GraphSpec file() {
        graph.allow("type", "path", "format", "header", "sheet");
        EdgeListReader.Layout layout = new EdgeListReader.Layout(
                graph.get("format").isPresent()
                        ? graph.get("format")
                                .choice("format", Map.of("edges", false, "contacts", true))
                                .orElse(false)
                        : null,
                graph.get("header").isPresent() ? graph.get("header").flag() : null,
                graph.get("sheet").optionalText());
        Optional<EdgeList> edges = datasets.edges(graph.get("path"), layout);
        int listed = edges.map(EdgeList::people).orElse(0);
        if (population < listed) {
            size.problem("is less than the " + listed + " people in the file");
        }
        population = size.isPresent() ? population : listed;
        return new GraphSpec.FromFile(edges.orElse(null));
    }
}
