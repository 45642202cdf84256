package io.epiloop.scenario;

/** What is simulated. */
public sealed interface Model permits CompartmentModel {
    /** How many slots a replicate has, the time and the levers included. */
    int slotCount();
}
