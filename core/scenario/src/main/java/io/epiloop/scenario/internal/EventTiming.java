package io.epiloop.scenario.internal;

import io.epiloop.expression.Expr;
import org.jspecify.annotations.Nullable;

/**
 * What happens between the moment that an event's condition turns true, its trigger, and the moment that it fires.
 *
 * @param delay in days, evaluated at the trigger
 * @param priority among the events that are due at one moment, the highest fires first
 * @param evaluatesAtTrigger whether its amounts are those of the trigger, and not those of the firing
 * @param isPersistent whether it still fires if its condition has turned false again
 * @param firesAtStart whether a condition that holds on day 0 triggers it
 * @param recurrence null unless it is a timed event that repeats
 */
public record EventTiming(
        @Nullable Expr delay,
        @Nullable Expr priority,
        boolean evaluatesAtTrigger,
        boolean isPersistent,
        boolean firesAtStart,
        @Nullable Recurrence recurrence) {
    public static final EventTiming IMMEDIATE = new EventTiming(null, null, false, true, true, null);
}
