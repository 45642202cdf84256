package io.epiloop.inference.internal.sampler;

import io.epiloop.engine.random.SplitMix;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The distributions that lead from a reference q to the posterior: q^(1 − β) · (prior · likelihood)^β, for temperatures β from 0 to 1.
 * In the pilot, q is the prior. After it, q is the pilot's result, with a tenth of the prior in case the pilot has missed something.
 *
 * @param power to which the likelihood is raised in the posterior itself
 */
record TemperedTarget(List<Prior> priors, @Nullable MultivariateT pilot, double power) {
    private static final double SHARE_OF_PRIOR = 0.1;

    double[] sampleReference(SplitMix random) {
        return pilot == null || random.uniform() < SHARE_OF_PRIOR
                ? priors.stream().mapToDouble(prior -> prior.sample(random)).toArray()
                : pilot.sample(random);
    }

    double logPrior(double[] position) {
        double sum = 0;
        for (int i = 0; i < position.length; i++) {
            sum += priors.get(i).logDensity(position[i]);
        }
        return sum;
    }

    private double logReference(double[] position) {
        if (pilot == null) {
            return logPrior(position);
        }
        double ofPrior = StrictMath.log(SHARE_OF_PRIOR) + logPrior(position);
        double ofPilot = StrictMath.log(1 - SHARE_OF_PRIOR) + pilot.logDensity(position);
        return Math.max(ofPrior, ofPilot) + StrictMath.log1p(StrictMath.exp(-Math.abs(ofPrior - ofPilot)));
    }

    /** What the temperature multiplies. */
    double logRatio(double[] position, double logLikelihood) {
        return logLikelihood == Double.NEGATIVE_INFINITY
                ? logLikelihood
                : logPrior(position) - logReference(position) + power * logLikelihood;
    }

    double logDensity(double[] position, double logLikelihood, double temperature) {
        return logReference(position) + temperature * logRatio(position, logLikelihood);
    }

    double[] values(double[] position) {
        return IntStream.range(0, position.length)
                .mapToDouble(i -> priors.get(i).value(position[i]))
                .toArray();
    }
}
