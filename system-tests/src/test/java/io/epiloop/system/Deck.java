package io.epiloop.system;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Draws at random, and repeats nothing until everything has been drawn. */
final class Deck<T> {
    private final List<T> all;
    private final Random random;
    private final List<T> left = new ArrayList<>();

    Deck(List<T> all, Random random) {
        this.all = all;
        this.random = random;
    }

    T draw() {
        if (left.isEmpty()) {
            left.addAll(all);
        }
        return left.remove(random.nextInt(left.size()));
    }
}
