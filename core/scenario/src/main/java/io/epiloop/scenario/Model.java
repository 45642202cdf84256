package io.epiloop.scenario;

import java.util.List;

/** The epidemic model of a variant: compartments or a contact network. */
public sealed interface Model permits CompartmentModel, NetworkModel {
    /** How many slots a replicate has, the time, levers and signals included. */
    int slotCount();

    /** Remarks for the user on what is valid but may be unexpected, such as lines dropped from a graph file. */
    default List<String> notes() {
        return List.of();
    }
}
