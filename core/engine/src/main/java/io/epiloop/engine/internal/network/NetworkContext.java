package io.epiloop.engine.internal.network;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.internal.network.graph.ContactNetwork;
import io.epiloop.engine.internal.network.graph.Residents;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.network.Group;
import io.epiloop.scenario.internal.network.Society;
import java.util.Arrays;

/** What the replicates of a batch share: constants, and scratch space for the one that is running. */
public final class NetworkContext {
    public final NetworkModel model;
    public final Society society;
    public final Residents residents;
    public final ContactLayer[] layers;
    public final int days;
    public final long seed;
    public final EngineOptions options;

    /** Each layer's activity, and then the doses. */
    public final Evaluator controls;

    final CourseSampler courses;

    /** By group. */
    final double[] susceptibilities;

    final double mostSusceptibility;

    /** Whether groups, dispersion or the season make some contacts riskier than others. */
    final boolean chancesVary;

    final int[] prefetched = new int[AttemptSampler.FETCHED_TOGETHER];

    public final TracedTonight tracedTonight;
    private final boolean quarantines;

    public NetworkContext(Variant variant, EngineOptions options) {
        this(variant, options, new TracedTonight((NetworkModel) variant.model()));
    }

    public NetworkContext(Variant variant, EngineOptions options, TracedTonight tracedTonight) {
        this.model = (NetworkModel) variant.model();
        this.society = model.society();
        ContactNetwork network = ContactNetwork.of(society);
        this.residents = network.residents();
        this.layers = new ContactLayer[network.layers().size()];
        Arrays.setAll(
                layers,
                i -> new ContactLayer(
                        i, society.layers().get(i), network.layers().get(i), model.risk()));
        this.days = (int) variant.simulation().days();
        this.seed = variant.simulation().seed();
        this.options = options;
        this.controls = new Evaluator(society.controls());
        this.courses = new CourseSampler(model);
        this.susceptibilities =
                society.groups().stream().mapToDouble(Group::susceptibility).toArray();
        this.mostSusceptibility = Arrays.stream(susceptibilities).max().orElseThrow();
        this.chancesVary = Double.isFinite(society.dispersion())
                || !society.season().equals(Expr.one())
                || society.groups().stream()
                        .anyMatch(group -> group.susceptibility() != 1 || group.infectiousness() != 1);
        this.tracedTonight = tracedTonight;
        this.quarantines = model.response().kind() != NetworkModel.Kind.NONE;
    }

    public boolean quarantines() {
        return quarantines;
    }

    public boolean immunityWanes() {
        return society.immunity() != null;
    }
}
