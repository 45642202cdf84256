package io.epiloop.cli.internal.pipe;

import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.internal.Ensemble;
import io.epiloop.engine.internal.FittedEnsemble;
import io.epiloop.policy.Policies;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.protocol.GroupResponder;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Variant;

/** The replicates of an episode that one thread advances. Its arrays cover the whole episode, and it uses its own rows. */
final class Cohort {
    private static final int FEWEST_FOR_VECTORS = 32;

    private final PolicySpec policy;
    private final int first;
    private final Ensemble ensemble;
    private double[] levers = new double[0];

    Cohort(Variant variant, PolicySpec policy, int first, int count) {
        GroupResponder policies = this::decide;
        Controller controller = Controller.near(policies);
        EngineOptions options = new EngineOptions(count >= FEWEST_FOR_VECTORS, true, () -> false);
        this.policy = policy;
        this.first = first;
        this.ensemble = variant.origin().followsFit()
                ? FittedEnsemble.afterPast(variant, first, count, controller, options)
                : new Ensemble(variant, first, count, controller, options);
    }

    /** Answers the decision at which it pauses with the action, runs on to the next, and reads the signals there. */
    void advance(double[] action, double day, double[] signals) {
        levers = action;
        ensemble.advanceTo(day);
        int width = policy.signals().size();
        for (int signal = 0; signal < width; signal++) {
            double[] values = ensemble.read(policy.signals().get(signal).value());
            for (int i = 0; i < values.length; i++) {
                signals[(first + i) * width + signal] = values[i];
            }
        }
    }

    private Decisions decide(CaseCounts request) {
        if (request.getController().isEmpty()) {
            return Policies.decide(request);
        }
        int width = policy.levers().size();
        Decisions.Builder reply = Decisions.newBuilder();
        for (int entry = 0; entry < request.getReplicatesCount(); entry++) {
            for (int lever = 0; lever < width; lever++) {
                reply.addLevers(levers[request.getReplicates(entry) * width + lever]);
            }
        }
        return reply.build();
    }
}
