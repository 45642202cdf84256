package io.epiloop.engine.internal.network;

import io.epiloop.engine.Sample;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.NetworkModel.Stay;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class DurationSamplerTest {
    private final SplitMix random = new SplitMix().at(1);

    private double[] draw(Stay stay) {
        ToDoubleFunction<SplitMix> sampler = DurationSampler.sampler(stay);
        return DoubleStream.generate(() -> sampler.applyAsDouble(random))
                .limit(100_000)
                .toArray();
    }

    @Test
    void eachLawHasItsMeanAndVariance() {
        Sample.assertMoments(draw(new Stay.Fixed(4)), 4, 0);
        Sample.assertMoments(draw(new Stay.Gamma(6, 3)), 6, 12);
        Sample.assertMoments(draw(new Stay.Lognormal(5, 2)), 5, 4);
    }

    @Test
    void theHazardOfOnsetGivesSymptomsToTheShareThatIsAsked() {
        for (Stay stay : List.of(new Stay.Fixed(4), new Stay.Gamma(6, 3), new Stay.Lognormal(5, 2))) {
            double hazard = DurationSampler.onsetHazard(stay, 0.7);
            Sample.assertShare(
                    Arrays.stream(draw(stay))
                            .map(days -> days - random.exponential() / hazard)
                            .toArray(),
                    daysWithSymptoms -> daysWithSymptoms > 0,
                    0.7);
        }
    }
}
