package io.epiloop.analysis.internal.forecast;

import java.util.Collection;

/**
 * What some replicates cost.
 *
 * @param seconds of one core
 * @param events only those that are simulated one by one
 */
public record Cost(double seconds, double events, Basis basis) {
    /** What a cost rests on, from the best to the worst. */
    public enum Basis {
        TIMED,
        /** The pilot counted the events, but ended before their code was compiled, so their pace is the cost model's. */
        COUNTED,
        /** The pilot timed the events, but could not find out how far the epidemic goes. */
        UNCHECKED_EPIDEMIC,
        /** The pilot got nowhere, so the cost follows from the size of the model alone. */
        GUESSED;

        public boolean knowsEvents() {
            return this == TIMED || this == COUNTED;
        }
    }

    Cost times(double factor) {
        return new Cost(seconds * factor, events * factor, basis);
    }

    /** A sum rests on the worst basis among the parts that matter, which are those above a tenth of it. */
    static Cost sum(Collection<Cost> parts) {
        double seconds = parts.stream().mapToDouble(Cost::seconds).sum();
        Basis basis = Basis.TIMED;
        for (Basis worse : Basis.values()) {
            double share = parts.stream()
                    .filter(part -> part.basis == worse)
                    .mapToDouble(Cost::seconds)
                    .sum();
            basis = share > seconds / 10 ? worse : basis;
        }
        return new Cost(seconds, parts.stream().mapToDouble(Cost::events).sum(), basis);
    }
}
