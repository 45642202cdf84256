package io.epiloop.scenario;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a scenario asks across its variants. */
public record Question(Comparison comparison, @Nullable Search search) {
    /**
     * How variants are set against each other.
     *
     * @param baseline a variant's position, or −1
     * @param costMap two outcomes, or none
     * @param higherIsBetter the outcomes that are not costs
     */
    public record Comparison(int baseline, List<String> costMap, Set<String> higherIsBetter) {}

    /** A search for some parameters of one variant, which then runs with what was found. */
    public sealed interface Search {
        int variant();

        /** Of each trial. */
        int replicates();
    }

    /** Where the mean of an outcome meets the target, or equals that of the variant at {@code reference} if that is not −1. */
    public record Solve(int variant, int replicates, Range parameter, String outcome, double target, int reference)
            implements Search {}

    public record Optimise(
            int variant,
            int replicates,
            List<Range> parameters,
            String outcome,
            boolean maximise,
            List<Constraint> constraints,
            int generations)
            implements Search {}

    /** Values from min to max; with a step above 0, only min and whole steps from it. */
    public record Range(String name, double min, double max, double step, boolean logarithmic) {
        /** The value a share of the way along. */
        public double at(double share) {
            double value = logarithmic ? min * StrictMath.pow(max / min, share) : min + share * (max - min);
            double stepped = step > 0
                    ? min + step * Math.min(Math.rint((value - min) / step), Math.floor((max - min) / step + 1e-9))
                    : value;
            return Math.max(min, Math.min(max, Numbers.rounded(stepped, step > 0 ? 12 : 7)));
        }
    }

    /** A bound on the mean of an outcome. */
    public record Constraint(String outcome, double bound, boolean isUpper) {
        public boolean allows(double mean) {
            return isUpper ? mean <= bound : mean >= bound;
        }
    }
}
