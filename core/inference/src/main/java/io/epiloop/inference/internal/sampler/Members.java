package io.epiloop.inference.internal.sampler;

import io.epiloop.engine.internal.math.PortableExp;
import io.epiloop.protocol.internal.SamplerState.Member;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.hipparchus.stat.correlation.PearsonsCorrelation;

/** Sums over the members of a sampler's population. */
final class Members {
    private Members() {}

    static double[] position(Member member) {
        return member.getPositionList().stream().mapToDouble(each -> each).toArray();
    }

    /** Copies of one member share its key. */
    static int distinct(List<Member> members) {
        return (int) members.stream().mapToLong(Member::getKey).distinct().count();
    }

    /** The effective number of the members, if nothing but their copies tied them together. */
    static double effectiveAmongCopies(List<Member> members) {
        long squares =
                members.stream().collect(Collectors.groupingBy(Member::getKey, Collectors.counting())).values().stream()
                        .mapToLong(copies -> copies * copies)
                        .sum();
        return (double) members.size() * members.size() / (double) squares;
    }

    /** How much the members remember of where they were: the largest correlation in any coordinate, or the share that has not moved. */
    static double memory(List<Member> members) {
        double most = (double)
                        members.stream().filter(member -> !member.getHasMoved()).count()
                / members.size();
        for (int i = 0; i < members.get(0).getPositionCount(); i++) {
            int coordinate = i;
            double correlation = new PearsonsCorrelation()
                    .correlation(
                            members.stream()
                                    .mapToDouble(member -> member.getOrigin(coordinate))
                                    .toArray(),
                            members.stream()
                                    .mapToDouble(member -> member.getPosition(coordinate))
                                    .toArray());
            // It is NaN if all are copies of one.
            most = Math.max(most, Double.isNaN(correlation) ? 0 : correlation);
        }
        return most;
    }

    /** Kish's effective sample size under the weights exp(step · logRatio). */
    static double effectiveSize(double[] logRatios, double step) {
        double most = Arrays.stream(logRatios).max().orElseThrow();
        double sum = 0;
        double squares = 0;
        for (double logRatio : logRatios) {
            double weight = PortableExp.exp(step * (logRatio - most));
            sum += weight;
            squares += weight * weight;
        }
        return sum * sum / squares;
    }

    /** The longest step of the temperature, up to the one given, that leaves half of the living members effective. */
    static double longestStep(double[] logRatios, double most) {
        double wanted =
                (double) Arrays.stream(logRatios).filter(Double::isFinite).count() / 2;
        if (effectiveSize(logRatios, most) >= wanted) {
            return most;
        }
        double low = 1e-100;
        double high = most;
        for (int i = 0; i < 30; i++) {
            double middle = Math.sqrt(low * high);
            if (effectiveSize(logRatios, middle) >= wanted) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
