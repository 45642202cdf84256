package io.epiloop.scenario.internal.network;

import io.epiloop.expression.Expr;

/**
 * One setting in which people meet, such as homes or schools.
 *
 * @param contactsPerDay the mean among its members; NaN where a file gives each contact's time
 * @param activity the share of its contacts that take place on a day
 * @param found the share of a case's contacts in it that tracing finds
 * @param keptInQuarantine the share of its contacts that someone in quarantine keeps
 */
public record Layer(
        String name,
        Wiring wiring,
        double contactsPerDay,
        double transmission,
        Expr activity,
        double found,
        int tracingDelayDays,
        double keptInQuarantine) {
    /** A layer's number takes four bits beside a person's. */
    public static final int MOST = 16;

    Layer withoutActivity() {
        return new Layer(
                name, wiring, contactsPerDay, transmission, Expr.one(), found, tracingDelayDays, keptInQuarantine);
    }
}
