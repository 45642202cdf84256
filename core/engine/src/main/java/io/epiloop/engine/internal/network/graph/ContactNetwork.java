package io.epiloop.engine.internal.network.graph;

import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.internal.network.ContactFile;
import io.epiloop.scenario.internal.network.Demography;
import io.epiloop.scenario.internal.network.Layer;
import io.epiloop.scenario.internal.network.Society;
import io.epiloop.scenario.internal.network.Wiring;
import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The groups and the graphs of all layers. The last few are kept, so that the batches and variants of a run share one. */
public record ContactNetwork(Residents residents, List<Links> layers) {
    private static final int MOST_KEPT = 4;

    /**
     * One layer's graph.
     *
     * @param meanStrength the mean of its members' summed weights; the intended degree if that is drawn
     * @param timetable null unless its contacts are replayed
     */
    public record Links(
            ContactGraph graph,
            double meanStrength,
            @Nullable Timetable timetable) {}

    private record Key(Demography demography, List<Wiring> wirings) {}

    private static final Map<Key, SoftReference<ContactNetwork>> RECENT = new LinkedHashMap<>();

    public static synchronized ContactNetwork of(Society society) {
        Key key = new Key(
                society.demography(),
                society.layers().stream().map(Layer::wiring).toList());
        ContactNetwork network =
                Optional.ofNullable(RECENT.remove(key)).map(SoftReference::get).orElseGet(() -> build(key));
        RECENT.put(key, new SoftReference<>(network));
        if (RECENT.size() > MOST_KEPT) {
            RECENT.remove(RECENT.keySet().iterator().next());
        }
        return network;
    }

    private static ContactNetwork build(Key key) {
        Residents residents = new Residents(key.demography());
        return new ContactNetwork(
                residents,
                key.wirings().stream().map(wiring -> links(wiring, residents)).toList());
    }

    private static Links links(Wiring wiring, Residents residents) {
        ContactGraph graph = GraphBuilder.build(wiring, residents);
        if (wiring.released() instanceof NetworkModel.GraphSpec.Regular
                || wiring.released() instanceof NetworkModel.GraphSpec.PoissonDegrees) {
            return new Links(graph, wiring.degree(), null);
        }
        if (!(wiring instanceof Wiring.FromFile own)) {
            return new Links(
                    graph, graph.totalStrength() / residents.demography().size(wiring.who()), null);
        }
        ContactFile file = Objects.requireNonNull(own.file());
        return new Links(
                graph,
                graph.totalStrength() / (own.isOneOfSeveral() ? file.ids().size() : residents.population()),
                own.replay() == null
                        ? null
                        : new Timetable(
                                Objects.requireNonNull(file.meetings()),
                                own.replay(),
                                residents.numbers(own),
                                residents.population()));
    }
}
