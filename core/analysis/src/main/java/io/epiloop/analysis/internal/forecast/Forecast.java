package io.epiloop.analysis.internal.forecast;

import io.epiloop.scenario.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a scenario is expected to cost.
 *
 * @param cost of its variants and its trials, without any replicates that a precision adds
 * @param trialSeconds the part of that which goes on the trials of a search; 0 if they could not be timed
 * @param failure why a replicate of the pilot failed, if one did
 * @param passesWorkLimit whether a replicate would fire more events than {@code simulation.max_steps} allows
 * @param usesVectors whether the run is long enough to wait for the vector code to be compiled
 */
public record Forecast(
        Cost cost,
        double trialSeconds,
        @Nullable String failure,
        boolean passesWorkLimit,
        boolean usesVectors,
        List<Advice> advice) {
    /** The variants under a method take so many seconds of one core, and would take far fewer under an alternative. */
    public record Advice(Method method, double seconds, Alternative alternative, double quickerSeconds) {}

    Forecast with(List<Advice> found) {
        return new Forecast(cost, trialSeconds, failure, passesWorkLimit, usesVectors, List.copyOf(found));
    }
}
