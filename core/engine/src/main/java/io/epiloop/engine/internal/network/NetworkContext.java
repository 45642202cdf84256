package io.epiloop.engine.internal.network;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.internal.network.graph.ContactGraph;
import io.epiloop.engine.internal.network.graph.GraphBuilder;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.NetworkModel.GraphSpec;
import io.epiloop.scenario.Variant;
import java.util.function.ToDoubleFunction;

/** What the replicates of a batch share: constants, and scratch space for the one that is running. */
public final class NetworkContext {
    public final NetworkModel model;
    public final ContactGraph graph;
    public final int days;
    public final long seed;
    public final EngineOptions options;

    /** Contacts a day along an edge of weight 1, with no lockdown. */
    public final double contactRate;

    final ToDoubleFunction<SplitMix> latent;
    final ToDoubleFunction<SplitMix> infectious;
    final double onsetHazard;
    public final ContactRiskSampler risks;

    final int[] prefetched = new int[Transmission.FETCHED_TOGETHER];

    public final TracedTonight tracedTonight;
    private final boolean quarantines;

    public NetworkContext(Variant variant, EngineOptions options) {
        this(variant, options, new TracedTonight((NetworkModel) variant.model()));
    }

    public NetworkContext(Variant variant, EngineOptions options, TracedTonight tracedTonight) {
        this.model = (NetworkModel) variant.model();
        this.graph = GraphBuilder.of(model.population(), model.graph());
        this.days = (int) variant.simulation().days();
        this.seed = variant.simulation().seed();
        this.options = options;
        double degree = model.graph() instanceof GraphSpec.Regular regular
                ? regular.degree()
                : model.graph() instanceof GraphSpec.PoissonDegrees random ? random.degree() : graph.meanStrength();
        this.contactRate = model.contactsPerDay() / degree;
        this.latent = DurationSampler.sampler(model.disease().latent());
        this.infectious = DurationSampler.sampler(model.disease().infectious());
        this.onsetHazard = DurationSampler.onsetHazard(
                model.disease().infectious(), model.disease().symptomaticShare());
        this.risks = new ContactRiskSampler(model.risk(), model.transmission());
        this.tracedTonight = tracedTonight;
        this.quarantines = model.response().kind() != NetworkModel.Kind.NONE;
    }

    public boolean quarantines() {
        return quarantines;
    }
}
