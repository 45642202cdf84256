package io.epiloop.engine.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.engine.Simulator;
import io.epiloop.engine.internal.Ensemble;
import io.epiloop.policy.Policies;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Policies by region travel together, and decide exactly as they do when each is asked alone on every day. */
class PolicyGroupTest {
    private static final EngineOptions NO_HOLDS = new EngineOptions(true, false, () -> false);

    private static final String REGIONS = """
            strata: {region: [a, b, c, d]}
            parameters: {N.region: [300, 400, 500, 400]}
            model:
              compartments: {S.region: N.region - 10, I.region: 10}
              levers: {u.region: 0, v.region: 0}
              transitions:
                infection: S.region -> I.region @ 0.3 * (1 - u.region) * (1 - v.region) * S.region * I.region / N.region
                import: S.region -> I.region @ 0.001 * S.region
                recovery: I.region -> S.region @ 0.15 * I.region
            signals: {cases.region: {of: count(infection.region), new: true, detected: 0.8, delay: 1}}
            simulation: {days: 60, replicates: 6}
            """;

    private static final String ON_OFF = "{type: on_off, signal: I.region, lever: u.region, high: 0.9,"
            + " on_above: 0.08 * N.region, off_below: 0.04 * N.region}";
    private static final String PID =
            "{type: pid, signal: I.region, lever: v.region, target: N.region / 20, kp: 0.2, ki: 0.01, update_every: 12}";

    /** Takes groups, and keeps each exchange. */
    private static final class Recorder implements Controller {
        final List<List<CaseCounts>> exchanges = new ArrayList<>();
        private final Function<CaseCounts, Decisions> policies;

        Recorder(Function<CaseCounts, Decisions> policies) {
            this.policies = policies;
        }

        @Override
        public List<Decisions> decide(List<CaseCounts> requests) {
            exchanges.add(requests);
            return requests.stream().map(policies).toList();
        }

        @Override
        public boolean takesGroups() {
            return true;
        }

        List<CaseCounts> requests() {
            return exchanges.stream().flatMap(List::stream).toList();
        }
    }

    private static Variant regions(String... policies) {
        return Sample.variant(REGIONS, "policies: [" + String.join(", ", policies) + "]");
    }

    private static double[][] run(Variant variant, Controller controller, EngineOptions options) {
        return new Sample(
                        variant, Simulator.run(variant, 0, variant.simulation().replicates(), controller, options))
                .everything();
    }

    private static double[][] askedAloneEveryDay(Variant variant) {
        return run(variant, Sample.POLICIES, NO_HOLDS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ON_OFF,
                PID,
                ON_OFF + ", " + PID,
                "{type: on_off, signal: I.region, lever: u.region, high: 0.9, on_above: 25, min_on: 9, min_off: 6}",
                "{type: tiers, signal: I.region, lever: u.region, delay: N.region / 100 - 3, min_on: 11, min_off: 7,"
                        + " levels: [{on_above: 20, value: 0.4}, {on_above: 30, off_below: 25, value: 0.9}]}",
                "{type: on_off, signal: I.region, lever: u.region, high: 0.9, on_above: 25, every: N.region / 200}",
                "{type: schedule, lever: u.region, points: [[N.region / 50, 0.5], [40, 0.1]]}",
                "{type: target_r, signal: cases.region, lever: u.region, generation_time: {mean: 4, sd: 2},"
                        + " window: N.region / 100, update_every: 5, min_cases: 2}",
                "{type: rule, memory: {top: {next: 'max(top, I.region)'}},"
                        + " set: {u.region: 0.9 * (I.region > 25), v.region: 0.2 * (top > 30 and S.region < 380)}}"
            })
    void groupsAndHoldsChangeNoBit(String policies) {
        Variant variant = regions(policies);
        double[][] expected = askedAloneEveryDay(variant);
        assertThat(expected).isNotEqualTo(askedAloneEveryDay(regions()));
        Recorder grouped = new Recorder(Policies.GROUPED);
        assertThat(run(variant, grouped, EngineOptions.DEFAULT)).isEqualTo(expected);
        assertThat(run(variant, grouped, NO_HOLDS)).isEqualTo(expected);
        assertThat(grouped.requests()).anyMatch(CaseCounts::hasGroup);
        assertThat(run(variant, Sample.POLICIES, EngineOptions.DEFAULT)).isEqualTo(expected);
    }

    @Test
    void eachExchangeIsOneRequestWithoutTheObservationsThatDoNotMatter() {
        Recorder controller = new Recorder(Policies.GROUPED);
        run(regions(ON_OFF), controller, EngineOptions.DEFAULT);
        assertThat(controller.exchanges).allMatch(exchange -> exchange.size() == 1);
        assertThat(controller.requests())
                .allMatch(request -> request.getSignalsCount() == request.getReplicatesCount());
        CaseCounts first = controller.requests().get(0);
        assertThat(first.getReplicatesCount()).isEqualTo(4 * 6);
        // Two regions have the same size.
        assertThat(first.getGroup().getSettingsCount()).isEqualTo(3);
    }

    @Test
    void aPolicyWhoseMemoryFollowsItsSignalSeesEveryObservationOnce() {
        Recorder controller = new Recorder(Policies.GROUPED);
        run(regions(PID), controller, EngineOptions.DEFAULT);
        assertThat(controller.exchanges).hasSize(1 + 60 / 12);
        assertThat(controller.requests().stream()
                        .mapToInt(CaseCounts::getSignalsCount)
                        .sum())
                .isEqualTo(4 * 6 * 61);
    }

    @Test
    void aControllerThatDoesNotAskForGroupsSeesEveryObservationOfEachPolicyAlone() {
        int[] seen = new int[4];
        Controller controller = Controller.near(request -> {
            assertThat(request.hasGroup()).isFalse();
            seen[request.getPolicyIndex()] += request.getSignalsCount();
            return Policies.decide(request);
        });
        run(regions(ON_OFF), controller, EngineOptions.DEFAULT);
        assertThat(seen).containsOnly(6 * 61);
        assertThat(Controller.near(Policies.GROUPED).takesGroups()).isTrue();
    }

    /** As in a rolling upgrade. An old controller's parser skips the field that it does not know. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void controllersThatDoNotKnowGroupsMayAnswerSomeOrAllRequests(int everyNth) {
        Variant variant = regions(ON_OFF, PID);
        int[] requests = {0};
        Recorder mixed = new Recorder(request -> Policies.decide(
                requests[0]++ % everyNth == 0 ? request.toBuilder().clearGroup().build() : request));
        assertThat(run(variant, mixed, EngineOptions.DEFAULT)).isEqualTo(askedAloneEveryDay(variant));
    }

    @Test
    void externalPoliciesGoAloneButInOneExchange() {
        Recorder controller = new Recorder(request -> Decisions.newBuilder()
                .addAllLevers(Collections.nCopies(request.getReplicatesCount(), 0.5))
                .build());
        run(
                regions(
                        "{type: external, controller: mine, signals: {ill: I.region}, levers: {u.region: {min: 0, max: 1}}}"),
                controller,
                EngineOptions.DEFAULT);
        assertThat(controller.exchanges)
                .hasSize(61)
                .allSatisfy(exchange -> assertThat(exchange)
                        .noneMatch(CaseCounts::hasGroup)
                        .extracting(CaseCounts::getPolicyIndex)
                        .containsExactly(0, 1, 2, 3));
    }

    @Test
    void aGroupFailsWithTheWordsOfThePolicyThatCannotDecide() {
        Variant variant =
                regions("{type: on_off, signal: sqrt(N.region / 100 - t), lever: u.region, high: 1, on_above: 9}");
        assertThatThrownBy(() -> run(variant, new Recorder(Policies.GROUPED), EngineOptions.DEFAULT))
                .hasMessage("policy on_off: replicate 0, day 4: the signal is NaN");
    }

    @Test
    void aReplyThatLacksItsPartForTheGroupIsRefused() {
        Recorder controller = new Recorder(
                request -> Policies.decide(request).toBuilder().clearGroup().build());
        assertThatThrownBy(() -> run(regions(ON_OFF), controller, EngineOptions.DEFAULT))
                .hasMessageContaining("does not fit the request");
    }

    @Test
    void aLargeGroupIsCutToFitKafkaAndKeepsFewObservations() {
        String labels = IntStream.range(0, 200).mapToObj(i -> "r" + i).collect(Collectors.joining(", "));
        Variant variant = Sample.variant("""
                strata: {region: [%s]}
                model: {compartments: {X: 50}, levers: {u.region: 0}, transitions: {a: -> X @ 1, b: X -> @ X / 50}}
                policies: [{type: pid, signal: X, lever: u.region, target: 50, kp: 0.1, ki: 0.01, update_every: 190}]
                outputs: {series: [u.r7]}
                simulation: {days: 200, replicates: 8}
                """.formatted(labels));
        Recorder controller = new Recorder(Policies.GROUPED);
        assertThat(run(variant, controller, EngineOptions.DEFAULT)).isEqualTo(run(variant, controller, NO_HOLDS));
        // The holds end after 32,768 / 200 decisions, when 8 × 200 × 163 numbers of 8 bytes need three records.
        assertThat(controller.exchanges.get(1))
                .hasSize(3)
                .allMatch(request -> request.getObservationCounts(0) == 163 && request.getSerializedSize() < 1_000_000);
    }

    @Test
    void aCopyCarriesHoldsMemoriesAndUnsentObservations() {
        Variant variant = regions(ON_OFF, PID);
        Ensemble ensemble = new Ensemble(variant, 0, 6, Controller.near(Policies.GROUPED), EngineOptions.DEFAULT);
        Ensemble copy = ensemble.advanceTo(22).copy().advanceTo(35).copy();
        assertThat(new Sample(variant, copy.finish()).everything()).isEqualTo(askedAloneEveryDay(variant));
    }

    @Test
    void someMembersOfAGroupMayTakeOverDuringTheRun() {
        Variant before = regions(ON_OFF, PID);
        Variant after = regions(PID.replace("N.region / 20", "'max(20, N.region / 20)'"), ON_OFF);
        Ensemble grouped = new Ensemble(before, 0, 6, Controller.near(Policies.GROUPED), EngineOptions.DEFAULT);
        Ensemble alone = new Ensemble(before, 0, 6, Sample.POLICIES, NO_HOLDS);
        assertThat(new Sample(after, grouped.advanceTo(22).continuedUnder(after).finish()).everything())
                .isEqualTo(new Sample(
                                after, alone.advanceTo(22).continuedUnder(after).finish())
                        .everything());
    }
}
