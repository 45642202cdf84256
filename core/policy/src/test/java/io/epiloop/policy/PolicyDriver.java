package io.epiloop.policy;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.InvalidProtocolBufferException;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Scenario;
import java.util.Arrays;
import java.util.List;

/** Plays the worker's part for one replicate of one policy. Every message goes through its bytes. */
final class PolicyDriver {
    private final PolicySpec spec;
    private List<Double> memory = List.of();
    private int next;

    /** The model has the compartments A to D, and the levers u (starting at 0.1) and v. */
    PolicyDriver(String policy) {
        spec = scenario(policy).variants().get(0).policies().get(0);
    }

    static Scenario scenario(String policy) {
        return Scenario.read(
                "version: 1\nmodel: {compartments: {A: 0, B: 0, C: 0, D: 0}, levers: {u: 0.1, v: 0}}\nsimulation: {days: 1000}\npolicies: [{"
                        + policy + "}]");
    }

    PolicySpec spec() {
        return spec;
    }

    CaseCounts.Builder request(List<double[]> observations) {
        return CaseCounts.newBuilder()
                .setRequestId("r")
                .setPolicyType(spec.type())
                .setPolicySettings(spec.settings())
                .setEveryDays(spec.everyDays())
                .setSignalCount(spec.signals().size())
                .addReplicates(7)
                .addFirstDecisions(next)
                .addObservationCounts(observations.size())
                .addAllMemory(memory)
                .addAllSignals(observations.stream()
                        .flatMapToDouble(Arrays::stream)
                        .boxed()
                        .toList());
    }

    Decisions ask(List<double[]> observations) {
        try {
            Decisions reply = Decisions.parseFrom(Policies.decide(
                            CaseCounts.parseFrom(request(observations).build().toByteArray()))
                    .toByteArray());
            assertThat(reply.getError()).isEmpty();
            memory = reply.getMemoryList();
            next += observations.size();
            return reply;
        } catch (InvalidProtocolBufferException e) {
            throw new AssertionError(e);
        }
    }

    /** The reply to the one observation of a decision, as an entry of a group with the given memory. */
    Decisions askInGroup(int decision, double[] signals, List<Double> remembered) {
        return Policies.decide(request(List.of(signals))
                .clearPolicyType()
                .clearPolicySettings()
                .setFirstDecisions(0, decision)
                .clearMemory()
                .addAllMemory(remembered)
                .setGroup(CaseCounts.Group.newBuilder()
                        .setPolicyType(spec.type())
                        .addSettings(spec.settings())
                        .addSettingsPositions(0)
                        .addStartDecisions(0))
                .build());
    }

    Decisions see(double... signals) {
        return ask(List.of(signals));
    }

    /** The first lever after each value of a single signal. */
    double[] levers(double... course) {
        return Arrays.stream(course).map(signal -> see(signal).getLevers(0)).toArray();
    }
}
