package io.epiloop.engine.network;

import io.epiloop.scenario.NetworkModel;

/** The people whom tonight's response has reached already. It is emptied at no cost, and serves a whole batch. */
final class Marks {
    /** The last round in which each person was marked. */
    private final int[] rounds;

    private int round;

    Marks(NetworkModel model) {
        rounds = new int[model.response().kind() == NetworkModel.Kind.NONE ? 0 : model.population()];
    }

    void clear() {
        round++;
    }

    boolean has(int person) {
        return rounds[person] == round;
    }

    void add(int person) {
        rounds[person] = round;
    }
}
