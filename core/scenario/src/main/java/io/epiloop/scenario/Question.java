package io.epiloop.scenario;

import io.epiloop.scenario.internal.SearchSettings;
import io.epiloop.scenario.internal.Statistic;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The study that a scenario asks for: a comparison of its variants, and perhaps a search over parameters.
 *
 * @param frontier if {@code optimise} has a list of bounds, a search for each of them; {@code search} is then the first
 */
public record Question(Comparison comparison, @Nullable Search search, List<Optimise> frontier) {
    public Question(Comparison comparison, @Nullable Search search) {
        this(comparison, search, List.of());
    }

    /** The search whose variant is at this position, if any. */
    public Optional<Search> searchOf(int variant) {
        return Stream.concat(Stream.ofNullable(search), frontier.stream())
                .filter(each -> each.variant() == variant)
                .findFirst();
    }

    /**
     * How variants are set against each other.
     *
     * @param baseline a variant's position, or −1
     * @param costMap two outcomes, or none
     * @param higherIsBetter the outcomes that are not costs
     * @param regret the outcomes whose regret is reported; null leaves the choice to the report
     */
    public record Comparison(
            int baseline,
            List<String> costMap,
            Set<String> higherIsBetter,
            @Nullable List<String> regret) {
        public Comparison(int baseline, List<String> costMap, Set<String> higherIsBetter) {
            this(baseline, costMap, higherIsBetter, null);
        }
    }

    /** A search for some parameters of one variant, which then runs with what was found. */
    public sealed interface Search {
        int variant();

        /** The replicates of each trial. */
        int replicates();
    }

    /**
     * Root finding: the parameter value at which the mean of an outcome equals the target. If {@code reference} is not
     * −1, the target is the mean in the variant at that position.
     */
    public record Solve(int variant, int replicates, Range parameter, String outcome, double target, int reference)
            implements Search {}

    /** Optimisation: the parameter values with the best mean, quantile or tail mean of an outcome, subject to the constraints. */
    public record Optimise(
            int variant,
            int replicates,
            List<Range> parameters,
            String outcome,
            boolean maximise,
            List<Constraint> constraints,
            int generations,
            SearchSettings settings)
            implements Search {
        public Optimise(
                int variant,
                int replicates,
                List<Range> parameters,
                String outcome,
                boolean maximise,
                List<Constraint> constraints,
                int generations) {
            this(variant, replicates, parameters, outcome, maximise, constraints, generations, SearchSettings.DEFAULT);
        }
    }

    /** Values from min to max; with a step above 0, only min and whole steps from it. */
    public record Range(String name, double min, double max, double step, boolean logarithmic) {
        /** The value at a share from 0 to 1 of the way from min to max, rounded to a step if there is one. */
        public double at(double share) {
            double value = logarithmic ? min * StrictMath.pow(max / min, share) : min + share * (max - min);
            double stepped = step > 0
                    ? min + step * Math.min(Math.rint((value - min) / step), Math.floor((max - min) / step + 1e-9))
                    : value;
            return Math.max(min, Math.min(max, Numbers.rounded(stepped, step > 0 ? 12 : 7)));
        }
    }

    /** A bound on the mean, or another statistic, of an outcome. */
    public record Constraint(String outcome, double bound, boolean isUpper, Statistic statistic) {
        public Constraint(String outcome, double bound, boolean isUpper) {
            this(outcome, bound, isUpper, Statistic.MEAN);
        }

        public boolean allows(double mean) {
            return isUpper ? mean <= bound : mean >= bound;
        }
    }
}
