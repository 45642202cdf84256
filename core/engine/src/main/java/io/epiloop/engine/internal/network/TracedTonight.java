package io.epiloop.engine.internal.network;

import io.epiloop.scenario.NetworkModel;

/** The people whom tonight's response has reached already. It is emptied at no cost, and serves a whole batch. */
public final class TracedTonight {
    /** The last round in which each person was marked. */
    private final int[] rounds;

    private int round;

    TracedTonight(NetworkModel model) {
        rounds = new int[model.response().kind() == NetworkModel.Kind.NONE ? 0 : model.population()];
    }

    public void clear() {
        round++;
    }

    public boolean has(int person) {
        return rounds[person] == round;
    }

    public void add(int person) {
        rounds[person] = round;
    }
}
