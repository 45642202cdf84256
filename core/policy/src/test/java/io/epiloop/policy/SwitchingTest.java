package io.epiloop.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SwitchingTest {
    private static final String ON_OFF =
            "type: on_off, signal: A, lever: u, on_above: 10, off_below: 5, low: 0, high: 1";

    @Test
    void onOffSwitchesOnlyStrictlyBeyondItsThresholds() {
        assertThat(new PolicyDriver(ON_OFF).levers(7, 10, 11, 7, 5, 4, 7)).containsExactly(0, 0, 1, 1, 1, 0, 0);
    }

    @Test
    void onOffHoldsUntilTheThresholdThatWouldSwitchIt() {
        Decisions off = new PolicyDriver(ON_OFF).see(7);
        Decisions on = new PolicyDriver(ON_OFF).see(11);
        assertThat(List.of(off.getHoldLow(0), off.getHoldHigh(0), on.getHoldLow(0), on.getHoldHigh(0)))
                .containsExactly(Double.NEGATIVE_INFINITY, 10.0, 5.0, Double.POSITIVE_INFINITY);
        assertThat(on.getHoldUntilDay(0)).isInfinite();
    }

    @Test
    void aTimedMeasureDoesNotLapseWhenItsMinimumEnds() {
        double[] levers = new PolicyDriver(ON_OFF + ", delay: 3, min_on: 14")
                .levers(DoubleStream.generate(() -> 99).limit(60).toArray());
        assertThat(Arrays.copyOf(levers, 3)).containsOnly(0);
        assertThat(Arrays.copyOfRange(levers, 3, 60)).containsOnly(1);
    }

    @Test
    void minimumTimesRunFromEffectToEffect() {
        assertThat(new PolicyDriver(ON_OFF + ", delay: 1, min_on: 3, min_off: 4")
                        .levers(11, 0, 0, 0, 11, 11, 11, 11, 11, 11))
                .containsExactly(0, 1, 1, 1, 0, 0, 0, 0, 1, 1);
    }

    @Test
    void tiersSkipLevelsAndLeaveThemAtTheLowerThreshold() {
        PolicyDriver tiers = new PolicyDriver(
                "type: tiers, signal: A, lever: u, levels: [{on_above: 10, off_below: 5, value: 1}, {on_above: 20, off_below: 15, value: 2}]");
        assertThat(tiers.levers(10, 21, 15, 14, 20, 5, 25, 4)).containsExactly(0.1, 2, 2, 1, 1, 1, 2, 0.1);
    }

    @Test
    void aScheduleActsAtTheFirstDecisionOnOrAfterEachDay() {
        PolicyDriver schedule = new PolicyDriver("type: schedule, lever: u, points: [[1, 0.5], [2.5, 0]]");
        assertThat(Stream.generate(schedule::see)
                        .limit(4)
                        .map(reply -> reply.getLevers(0) + " until " + reply.getHoldUntilDay(0)))
                .containsExactly("0.1 until 1.0", "0.5 until 2.5", "0.5 until 2.5", "0.0 until Infinity");
    }

    @Test
    void aRuleRenewsItsMemoryInOrderAndThenSetsItsLevers() {
        PolicyDriver rule = new PolicyDriver(
                "type: rule, memory: {rise: {next: A - last}, last: {start: 1, next: A}}, set: {v: 10 * rise + t}");
        assertThat(rule.levers(3, 7, 6)).containsExactly(20, 41, -8);
    }

    @Test
    void aRuleOfThresholdsHoldsBetweenThem() {
        Decisions reply = new PolicyDriver("type: rule, set: {u: (A > 10) + (A > 20) + (t >= 30)}").see(15);
        assertThat(List.of(reply.getHoldLow(0), reply.getHoldHigh(0), reply.getHoldUntilDay(0)))
                .containsExactly(Math.nextUp(10.0), Math.nextDown(20.0), 30.0);
    }

    @Test
    void aRequestThatCannotBeAnsweredGetsItsCause() {
        CaseCounts.Builder request =
                new PolicyDriver(ON_OFF).request(List.of(new double[] {1}, new double[] {Double.NaN}));
        assertThat(Policies.decide(request.build()).getError()).isEqualTo("replicate 7, day 1: the signal is NaN");
        assertThat(Policies.decide(request.setSignals(1, 0)
                                .setObservationCounts(0, 3)
                                .build())
                        .getError())
                .isNotEmpty();
        assertThat(Policies.decide(request.setPolicySettings("{}").build()).getError())
                .contains("the settings lack");
        assertThat(Policies.decide(request.setPolicyType("oracle").build()))
                .extracting(Decisions::getRequestId, Decisions::getError)
                .containsExactly("r", "this controller does not know the policy type");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            type: tiers, signal: A, lever: u, levels: [{on_above: 9, value: 1}, {on_above: 3, value: 2}] | must rise from level to level
            type: schedule, lever: w, points: [[0, 1]]                             | unknown lever 'w'
            type: schedule, lever: u, points: [[0, 1]], signal: A                  | unknown key 'signal'
            type: pid, signal: A, lever: u, target: 5                              | at least one of the gains
            type: pid, signal: A, lever: u, kp: 1                                  | a value is required
            type: target_r, signal: A, lever: u, generation_time: {mean: 0.5, sd: 1} | at least the days between decisions
            type: target_r, signal: A, lever: u, generation_time: {mean: 5, sd: 1}, max: 1 | must be below 1
            type: risk_threshold, lever: u, infectious: A, population: 9, cost: x^2 | has no effect without 'distancing'
            type: risk_threshold, lever: u, infectious: A, population: 9, distancing: v, cost: 1 - x | must rise
            type: rule, set: {u: AA}                                               | did you mean 'A'?
            type: rule, set: {u: 1}, memory: {A: {next: 1}}                        | already means something else
            """)
    void oneMistakeGetsOneMessage(String policy, String cause) {
        assertThat(catchThrowableOfType(InvalidScenarioException.class, () -> PolicyDriver.scenario(policy))
                        .problems())
                .singleElement()
                .extracting(Problem::cause)
                .asString()
                .contains(cause);
    }
}
