package io.epiloop.scenario.internal.network;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.NetworkModel.Stay;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One dose for each person, given at midnight: first in the rings round confirmed cases, and then by priority.
 *
 * @param rings the layers in which a confirmed case's neighbours are offered a dose
 * @param priority tiers of groups, of which the first is served first; an empty tier is everyone
 * @param againstInfection the share by which each contact's chance falls
 * @param againstSevere the share by which the chance of admission falls, for someone who is infected all the same
 * @param lasts how long protection lasts; null for ever
 */
public record Vaccination(
        Expr doses,
        List<Integer> rings,
        List<List<Integer>> priority,
        double uptake,
        double delayDays,
        double againstInfection,
        double againstSevere,
        @Nullable Stay lasts) {
    Vaccination withoutDoses() {
        return new Vaccination(Expr.zero(), rings, priority, uptake, delayDays, againstInfection, againstSevere, lasts);
    }
}
