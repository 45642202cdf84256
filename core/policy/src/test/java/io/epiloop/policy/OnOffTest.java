package io.epiloop.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OnOffTest {
    private static CaseCounts.Builder request(double... signals) {
        return CaseCounts.newBuilder()
                .setRequestId("r")
                .setPolicyType("on_off")
                .setPolicySettings("{\"on_above\":10,\"off_below\":5,\"low\":0.1,\"high\":0.8}")
                .setEveryDays(1)
                .setSignalCount(1)
                .addReplicates(7)
                .addFirstDecisions(0)
                .addObservationCounts(signals.length)
                .addAllSignals(Arrays.stream(signals).boxed().toList());
    }

    @Test
    void switchesOnlyStrictlyBeyondItsThresholds() {
        double[] signals = {7, 10, 11, 7, 5, 4, 7};
        assertThat(IntStream.rangeClosed(1, signals.length)
                        .mapToDouble(seen -> Policies.decide(
                                        request(Arrays.copyOf(signals, seen)).build())
                                .getLevers(0)))
                .containsExactly(0.1, 0.1, 0.8, 0.8, 0.8, 0.1, 0.1);
    }

    @Test
    void holdsUntilTheThresholdThatWouldSwitchIt() {
        Decisions off = Policies.decide(request(7).build());
        Decisions on = Policies.decide(request(11).build());
        assertThat(List.of(off.getHoldLow(0), off.getHoldHigh(0), on.getHoldLow(0), on.getHoldHigh(0)))
                .containsExactly(Double.NEGATIVE_INFINITY, 10.0, 5.0, Double.POSITIVE_INFINITY);
        assertThat(on.getHoldUntilDay(0)).isInfinite();
    }

    @Test
    void remembersOnlyWhatTheRequestCarries() {
        Decisions earlier = Policies.decide(request(11).build());
        assertThat(Policies.decide(request(7)
                        .setFirstDecisions(0, 1)
                        .addAllMemory(earlier.getMemoryList())
                        .build()))
                .isEqualTo(Policies.decide(request(11, 7).build()));
    }

    @Test
    void aRequestThatCannotBeAnsweredGetsItsCause() {
        assertThat(Policies.decide(request(1, Double.NaN).build()).getError())
                .isEqualTo("replicate 7, day 1: the signal is NaN");
        assertThat(Policies.decide(request(1).setPolicyType("oracle").build()).getError())
                .contains("policy type");
        assertThat(Policies.decide(request(1).setObservationCounts(0, 2).build())
                        .getError())
                .isNotEmpty();
        assertThat(Policies.decide(request(1).setPolicySettings("{}").build()).getRequestId())
                .isEqualTo("r");
    }
}
