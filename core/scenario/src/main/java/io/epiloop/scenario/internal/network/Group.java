package io.epiloop.scenario.internal.network;

/**
 * People of one kind, such as an age group.
 *
 * @param hospitalShare of its cases with symptoms, those who are admitted
 * @param fatality of those admitted, the share who die
 */
public record Group(
        String name,
        double susceptibility,
        double infectiousness,
        double symptomaticShare,
        double hospitalShare,
        double fatality) {}
