package io.epiloop.analysis.internal.fit;

import io.epiloop.inference.internal.sampler.Prior;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.stat.correlation.PearsonsCorrelation;

/** Says in sentences where a posterior cannot be trusted. */
final class PosteriorChecks {
    private static final double FEWEST_EFFECTIVE_DRAWS = 100;

    /** A posterior that is this wide beside its prior has learnt next to nothing. */
    private static final double UNINFORMED_WIDTH = 0.8;

    /**
     * A bound presses if the outermost 5% of the draws reach less far from it than this share of the median's distance. A normal
     * posterior gives 0.13 with its peak one standard deviation inside the bound, and 0.26 with it two inside.
     */
    private static final double PRESSED = 0.15;

    private static final double TIED = 0.95;

    private PosteriorChecks() {}

    static List<String> ofPower(double power) {
        return power == 1
                ? List.of()
                : List.of(
                        "The fit is approximate: it raised the likelihood to the power "
                                + Numbers.text(Numbers.rounded(power, 2))
                                + ", as if the data had " + Numbers.text(Numbers.rounded(1 / power, 2))
                                + " times their variance. So the posterior and the forecast are wider than an exact fit's, and there is no evidence.");
    }

    static List<String> ofDraws(Conclusion.FitOrBuilder found) {
        return found.getEffectiveDraws()
                        >= Math.max(
                                Math.min(FEWEST_EFFECTIVE_DRAWS, found.getKeysCount() / 2.0),
                                found.getKeysCount() / 10.0)
                ? List.of()
                : List.of("The " + found.getKeysCount() + " draws of the posterior are worth only about "
                        + Math.round(found.getEffectiveDraws())
                        + " independent ones, so its intervals, its evidence and the forecast's bands are rough. Raise fit.draws"
                        + (found.getParticles() > 1 ? " or fit.particles" : "") + ", or fit fewer parameters.");
    }

    /** Widths are compared on the scale without bounds, on which neither sample is much skewed. */
    static List<String> ofParameter(Prior prior, Sample ofPrior, Sample posterior) {
        String name = prior.name();
        double shift = Math.abs(
                positions(prior, posterior).mean() - positions(prior, ofPrior).mean());
        double priorWidth = positions(prior, ofPrior).sd();
        if (positions(prior, posterior).sd() > UNINFORMED_WIDTH * priorWidth && shift < priorWidth / 2) {
            return List.of("The data do not identify " + name
                    + ": its posterior is about as wide as its prior. Whatever depends on it"
                    + " rests on that prior.");
        }
        double median = posterior.quantile(0.5);
        boolean isCut = prior.law() instanceof Draw.Uniform || prior.law() instanceof Draw.Normal;
        if (isCut
                && Double.isFinite(prior.min())
                && posterior.quantile(0.05) - prior.min() < PRESSED * (median - prior.min())) {
            return List.of(pressed(name, "min", prior.min()));
        }
        if (isCut
                && Double.isFinite(prior.max())
                && prior.max() - posterior.quantile(0.95) < PRESSED * (prior.max() - median)) {
            return List.of(pressed(name, "max", prior.max()));
        }
        return prior.law() instanceof Draw.Uniform || ofPrior.covers(median, 0.995)
                ? List.of()
                : List.of("The posterior of " + name + " lies round " + Numbers.text(Numbers.rounded(median, 3))
                        + ", which its prior all but rules out. Widen the prior, or check the model and the units.");
    }

    private static Sample positions(Prior prior, Sample values) {
        return Sample.of(Arrays.stream(values.sorted()).map(prior::position));
    }

    private static String pressed(String name, String key, double bound) {
        return "The posterior of " + name + " is pressed against its prior's " + key + " of " + Numbers.text(bound)
                + ". Move that bound, unless no value beyond it is possible.";
    }

    static List<String> ofPairs(List<Prior> priors, List<Conclusion.Fit.Parameter> parameters) {
        List<double[]> positions = IntStream.range(0, priors.size())
                .mapToObj(i -> parameters.get(i).getDrawsList().stream()
                        .mapToDouble(priors.get(i)::position)
                        .toArray())
                .toList();
        List<String> pairs = new ArrayList<>();
        for (int i = 0; i < priors.size(); i++) {
            for (int j = i + 1; j < priors.size(); j++) {
                double correlation = new PearsonsCorrelation().correlation(positions.get(i), positions.get(j));
                if (Math.abs(correlation) > TIED) {
                    pairs.add(priors.get(i).name() + " and " + priors.get(j).name() + " (correlation "
                            + Numbers.text(Numbers.rounded(correlation, 3)) + ")");
                }
            }
        }
        return pairs.isEmpty()
                ? List.of()
                : List.of(
                        "The data identify a combination of "
                                + pairs.stream().limit(5).collect(Collectors.joining(", and of "))
                                + " far better than either alone. Use their draws only in pairs; other evidence on one would narrow both.");
    }

    /** Warns if more than a fifth of the fitted values lie outside the 95% bands, and chance would put so many there once in a thousand times. */
    static Optional<String> ofData(String stream, int values, int outside) {
        return outside > 0.2 * values
                        && new BinomialDistribution(values, 0.05).cumulativeProbability(outside - 1) > 0.999
                ? Optional.of(outside + " of the " + values + " fitted values of " + stream
                        + " lie outside the model's 95% bands. The model"
                        + " does not follow these data, so its intervals are too narrow. Allow more noise in the likelihood, or let"
                        + " transmission drift as a random walk.")
                : Optional.empty();
    }
}
