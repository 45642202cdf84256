package io.epiloop.engine.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.LongStream;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.junit.jupiter.api.Test;

class XoshiroTest {
    @Test
    void theGeneratorGivesTheSequenceOfCommonsRng() {
        Xoshiro ours = new Xoshiro(1, -2, 3L << 40, 4);
        XoShiRo256PlusPlus theirs = new XoShiRo256PlusPlus(1, -2, 3L << 40, 4);
        assertThat(LongStream.generate(ours::next).limit(1000).toArray())
                .isEqualTo(LongStream.generate(theirs::nextLong).limit(1000).toArray());
    }

    @Test
    void neighbouringSeedsReplicatesAndPurposesGetDifferentStreams() {
        Set<Long> firsts = new HashSet<>();
        for (Xoshiro.Purpose purpose : Xoshiro.Purpose.values()) {
            for (int i = 0; i < 10_000; i++) {
                firsts.add(Xoshiro.stream(i / 100, i % 100, purpose).next());
            }
        }
        assertThat(firsts).hasSize(10_000 * Xoshiro.Purpose.values().length);
    }
}
