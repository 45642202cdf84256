package io.epiloop.engine.internal.network;

import io.epiloop.engine.Sample;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.NetworkModel.Risk;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ContactRiskSamplerTest {
    /** Of contacts of shape 2, half are outdoors at a fifth of the risk. So the two means are 0.1 and 0.02. */
    @Test
    void theContactsThatTransmitAreASampleBiasedBySize() {
        SplitMix random = new SplitMix().at(1);
        ContactRiskSampler risks = new ContactRiskSampler(new Risk(2, 0.5, 0.2), 0.06);
        double meanSquare = (1 + 1.0 / 2) * (0.1 * 0.1 + 0.02 * 0.02) / 2;
        Sample.assertMoments(
                DoubleStream.generate(() -> risks.ofAnyContact(random))
                        .limit(100_000)
                        .toArray(),
                0.06,
                meanSquare - 0.06 * 0.06);
        Sample.assertMean(
                DoubleStream.generate(() -> risks.ofAnAttempt(random))
                        .limit(100_000)
                        .toArray(),
                meanSquare / 0.06);
    }
}
