package io.epiloop.scenario;

import java.util.List;

/** What is simulated. */
public sealed interface Model permits CompartmentModel, NetworkModel {
    /** How many slots a replicate has, the time, levers and signals included. */
    int slotCount();

    /** What the user may not expect about its files. */
    default List<String> notes() {
        return List.of();
    }
}
