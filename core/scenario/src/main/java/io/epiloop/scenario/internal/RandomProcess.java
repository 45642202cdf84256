package io.epiloop.scenario.internal;

import io.epiloop.expression.Expr;

/**
 * A random input to a compartment model. It is constant between the multiples of its period.
 *
 * @param slot holds its present value, and comes before the slots of the compartments
 * @param sd over parameters, drawn ones included; its square is a variance per day
 * @param start the value of a random walk until its first step, over parameters
 */
public record RandomProcess(String name, int slot, Kind kind, Expr sd, Expr start, double everyDays) {
    public enum Kind {
        /** Takes normal steps of variance sd² · every. */
        RANDOM_WALK,
        /** Takes independent gamma values of mean 1 and variance sd² / every. */
        GAMMA_NOISE
    }

    public boolean isRandom() {
        return !sd.equals(Expr.zero());
    }
}
