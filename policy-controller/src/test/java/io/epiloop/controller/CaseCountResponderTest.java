package io.epiloop.controller;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.protocol.Numerics;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Scenario;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CaseCountResponderTest {
    private static final PolicySpec LOCKDOWN =
            Scenario.read("""
            version: 1
            model: {compartments: {I: 0}, levers: {lockdown: 0}}
            policies: [{type: on_off, signal: I, on_above: 100, off_below: 10, lever: lockdown, high: 0.6}]
            simulation: {days: 10}
            """).variants().get(0).policies().get(0);

    /** The first decision for two replicates, of which only the second is above the threshold. */
    private final CaseCounts.Builder request = CaseCounts.newBuilder()
            .setRequestId("request")
            .setNumerics(Numerics.VERSION)
            .setPolicyType(LOCKDOWN.type())
            .setPolicySettings(LOCKDOWN.settings())
            .setEveryDays(1)
            .setSignalCount(1)
            .addAllReplicates(List.of(0, 1))
            .addAllFirstDecisions(List.of(0, 0))
            .addAllObservationCounts(List.of(1, 1))
            .addAllSignals(List.of(50.0, 150.0));

    private static String errorFor(CaseCounts.Builder bad) {
        Decisions reply = CaseCountResponder.reply(bad.build());
        assertThat(reply.getRequestId()).isEqualTo("request");
        assertThat(reply.getLeversList()).isEmpty();
        return reply.getError();
    }

    @ParameterizedTest
    @ValueSource(ints = {Numerics.SAME_POLICIES_SINCE, Numerics.VERSION})
    void answersEveryVersionUnderWhichThePoliciesDecideAlike(int numerics) {
        Decisions reply = CaseCountResponder.reply(request.setNumerics(numerics).build());

        assertThat(reply.getError()).isEmpty();
        assertThat(reply.getRequestId()).isEqualTo("request");
        assertThat(reply.getLeversList()).containsExactly(0.0, 0.6);
    }

    @ParameterizedTest
    @ValueSource(ints = {Numerics.SAME_POLICIES_SINCE - 1, Numerics.VERSION + 1})
    void anyOtherVersionGetsAnErrorThatNamesBoth(int numerics) {
        assertThat(errorFor(request.setNumerics(numerics)))
                .contains("numerics version " + numerics, "controller with version " + Numerics.VERSION);
    }

    @Test
    void aBadRequestGetsAnErrorSoThatItsWorkerDoesNotWaitForever() {
        assertThat(errorFor(request.clone().setPolicyType("oracle"))).contains("policy type");
        assertThat(errorFor(request.clone().setSignals(1, Double.NaN))).contains("replicate 1", "NaN");
        assertThat(errorFor(request.clone().setObservationCounts(1, 5))).isNotEmpty();
        assertThat(errorFor(request.clone().setPolicySettings("{}"))).isNotEmpty();
    }
}
