package io.epiloop.engine.random;

import static io.epiloop.engine.random.Variates.draw;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.Sample;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SplitMixTest {
    private final SplitMix random = new SplitMix().at(1);

    @Test
    void uniformVariatesAreTheTopBitsOfTheJdksSplitMix64() {
        SplittableRandom theirs = new SplittableRandom(1);
        for (int i = 0; i < 1000; i++) {
            assertThat(random.uniform()).isCloseTo(theirs.nextDouble(), within(0x1p-52));
        }
    }

    @Test
    void normalAndExponentialVariatesHaveTheirMoments() {
        Sample.assertMoments(draw(random::normal), 0, 1);
        Sample.assertShare(draw(random::normal), value -> value > 1.959964, 0.025);
        Sample.assertMoments(draw(random::exponential), 1, 1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.16, 1, 2.5, 400})
    void gammaVariatesHaveTheirShapeAsMeanAndVariance(double shape) {
        Sample.assertMoments(draw(() -> random.gamma(shape)), shape, shape);
    }
}
