package io.epiloop.engine.internal.network;

import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.NetworkModel;

/** The risks of single contacts. A contact transmits with its risk as the chance, or surely if that is above 1. */
public final class ContactRiskSampler {
    private final NetworkModel.Risk spec;
    private final double indoorMean;
    private final double outdoorShareOfRisk;

    ContactRiskSampler(NetworkModel.Risk spec, double mean) {
        this.spec = spec;
        double relativeMean = 1 - spec.outdoorShare() * (1 - spec.outdoorFactor());
        this.indoorMean = mean / relativeMean;
        this.outdoorShareOfRisk = spec.outdoorShare() * spec.outdoorFactor() / relativeMean;
    }

    public double ofAnyContact(SplitMix random) {
        return draw(random, spec.outdoorShare(), 0);
    }

    /** Drawn in proportion to the risk, as the contacts that transmit are. For a gamma law that adds 1 to the shape. */
    double ofAnAttempt(SplitMix random) {
        return draw(random, outdoorShareOfRisk, 1);
    }

    private double draw(SplitMix random, double outdoorShare, int extraShape) {
        double mean =
                outdoorShare > 0 && random.uniform() < outdoorShare ? indoorMean * spec.outdoorFactor() : indoorMean;
        return Double.isInfinite(spec.shape()) ? mean : mean / spec.shape() * random.gamma(spec.shape() + extraShape);
    }
}
