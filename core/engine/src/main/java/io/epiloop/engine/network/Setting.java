package io.epiloop.engine.network;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.NetworkModel.GraphSpec;
import io.epiloop.scenario.Variant;
import java.util.function.ToDoubleFunction;

/** What the replicates of a batch share: constants, and scratch space for the one that is running. */
final class Setting {
    final NetworkModel model;
    final Graph graph;
    final int days;
    final long seed;
    final EngineOptions options;

    /** Contacts a day along an edge of weight 1, with no lockdown. */
    final double contactRate;

    final ToDoubleFunction<SplitMix> latent;
    final ToDoubleFunction<SplitMix> infectious;
    final double onsetHazard;
    final Risks risks;

    final int[] prefetched = new int[Spread.FETCHED_TOGETHER];

    final Marks marks;
    private final boolean quarantines;

    Setting(Variant variant, EngineOptions options) {
        this(variant, options, new Marks((NetworkModel) variant.model()));
    }

    Setting(Variant variant, EngineOptions options, Marks marks) {
        this.model = (NetworkModel) variant.model();
        this.graph = Graphs.of(model.population(), model.graph());
        this.days = (int) variant.simulation().days();
        this.seed = variant.simulation().seed();
        this.options = options;
        double degree = model.graph() instanceof GraphSpec.Regular regular
                ? regular.degree()
                : model.graph() instanceof GraphSpec.PoissonDegrees random ? random.degree() : graph.meanStrength();
        this.contactRate = model.contactsPerDay() / degree;
        this.latent = Stays.sampler(model.disease().latent());
        this.infectious = Stays.sampler(model.disease().infectious());
        this.onsetHazard =
                Stays.onsetHazard(model.disease().infectious(), model.disease().symptomaticShare());
        this.risks = new Risks(model.risk(), model.transmission());
        this.marks = marks;
        this.quarantines = model.response().kind() != NetworkModel.Kind.NONE;
    }

    boolean quarantines() {
        return quarantines;
    }
}
