package io.epiloop.scenario.internal;

import java.util.List;

/**
 * What {@code optimise} searches and how, beyond its parameters and bounds.
 *
 * @param usesGradient whether the method is sequential quadratic programming; if not, it is CMA-ES
 * @param pieces those of the searched parameters that make up a schedule, by lever and then day
 */
public record SearchSettings(Statistic objective, boolean usesGradient, List<Piece> pieces) {
    public static final SearchSettings DEFAULT = new SearchSettings(Statistic.MEAN, false, List.of());

    /** A parameter that holds a lever's value from one day up to, but not including, another. */
    public record Piece(String parameter, String lever, long fromDay, long untilDay) {}

    public boolean isPiece(String parameter) {
        return pieces.stream().anyMatch(piece -> piece.parameter().equals(parameter));
    }
}
