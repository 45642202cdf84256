package io.epiloop.benchmarks;

import io.epiloop.policy.Policies;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.internal.control.ControlProblem;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Runs a predictive policy in the comparison with others, as {@link Contestant} runs the engines. A replicate is a first
 * decision, which has no earlier plan to start from. Its watched value is the plan's cost.
 */
public final class PlanContestant {
    private PlanContestant() {}

    /** Takes the scenario, and then the value of each of the policy's signals. */
    public static void main(String[] arguments) throws IOException {
        PolicySpec policy = Scenario.read(Files.readString(Path.of(arguments[0])))
                .variants()
                .get(0)
                .policies()
                .get(0);
        CaseCounts.Builder request = CaseCounts.newBuilder()
                .setPolicyType(policy.type())
                .setPolicySettings(policy.settings())
                .setEveryDays(policy.everyDays())
                .setSignalCount(policy.signals().size())
                .addReplicates(0)
                .addFirstDecisions(0)
                .addObservationCounts(1);
        for (int i = 1; i < arguments.length; i++) {
            request.addSignals(Double.parseDouble(arguments[i]));
        }
        int costAt = ControlProblem.of(policy).beliefLabels().size();
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            long started = System.nanoTime();
            Decisions reply = Decisions.getDefaultInstance();
            for (int left = Integer.parseInt(line); left > 0; left--) {
                reply = Policies.decide(request.build());
            }
            System.out.println(
                    "[" + (double) (System.nanoTime() - started) / 1e9 + ", [" + reply.getMemory(costAt) + "]]");
        }
    }
}
