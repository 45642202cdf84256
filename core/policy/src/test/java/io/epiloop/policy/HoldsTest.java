package io.epiloop.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Registry;
import io.epiloop.scenario.internal.document.ValueType;
import io.epiloop.scenario.internal.reader.policy.PolicyForm;
import io.epiloop.scenario.internal.reader.policy.PolicyTypes;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Checks that holds change no decision, with settings and signals drawn from fixed seeds. Every registered type is
 * tried: with its lines in {@link #POLICIES} if it has any, and otherwise with a value for each key that it requires.
 */
class HoldsTest {
    private static final int DECISIONS = 150;

    /** Each # is a random digit from 1 to 9. */
    private static final List<String> POLICIES = List.of(
            "type: on_off, signal: A, lever: u, on_above: 2#, off_below: 1#, high: 0.8",
            "type: on_off, signal: A, lever: u, on_above: 2#, off_below: 1#, high: 0.8, delay: # - 1, min_on: 2 * #, min_off: # - 1",
            "type: tiers, signal: A, lever: u, delay: (# - 1) / 2, min_on: #, min_off: #, levels: [{on_above: 1#, off_below: #, value: 0.3}, {on_above: 2#, value: 0.5}, {on_above: 4#, off_below: 3#, value: 0.9}]",
            "type: schedule, lever: u, points: [[#, 0.5], [1#.#, 0.2], [4#, 0]]",
            "type: target_r, signal: A, lever: u, generation_time: {mean: 3 + #, sd: #}, window: #, lag: #, update_every: #",
            "type: pid, signal: A, lever: u, target: 2#, kp: 0.#, ki: 0.0#, kd: #, update_every: #",
            "type: risk_threshold, lever: u, infectious: A, population: 1000, quarantined: B, distancing: C, cost: x + # * x^3",
            "type: rule, set: {u: (A > 2#) + (1# >= B) + (A == 20), v: t >= 3# and t != 60}",
            "type: rule, memory: {on: {next: 'if(on, A >= 1#, A > 2#)'}, top: {start: #, next: 'max(top, B)'}}, set: {u: on * top}");

    static Stream<Arguments> cases() {
        Stream<String> unlisted = PolicyTypes.TYPES.types().stream()
                .filter(type -> PolicyClasses.BUILT_IN.contains(type.name()))
                // It needs a model, and is tested in closed loop.
                .filter(type -> !type.name().equals(PolicyTypes.PREDICTIVE))
                .filter(type -> POLICIES.stream().noneMatch(policy -> policy.startsWith("type: " + type.name() + ",")))
                .map(HoldsTest::withRequiredKeys);
        return Stream.concat(POLICIES.stream(), unlisted)
                .flatMap(policy -> IntStream.range(0, 5).mapToObj(seed -> Arguments.of(policy, seed)));
    }

    private static String withRequiredKeys(Registry.Type<?> type) {
        return type.section().keys().stream()
                .filter(key -> key.isRequired() && !key.equals(PolicyTypes.TYPES.typeKey()))
                .map(key -> ", " + key.name() + ": " + anyValue(key))
                .collect(Collectors.joining("", "type: " + type.name(), ""));
    }

    private static String anyValue(Key key) {
        if (key.equals(PolicyForm.LEVER)) {
            return "u";
        }
        assertThat(key.type())
                .withFailMessage(
                        "no value for the key '%s' can be made up; add a line for its policy to POLICIES", key.name())
                .isIn(ValueType.EXPRESSION, ValueType.NUMBER);
        return key.type().equals(ValueType.EXPRESSION) ? "A" : "2#";
    }

    @ParameterizedTest
    @MethodSource("cases")
    void holdsChangeNoDecisionAndMemorySurvivesTheWire(String template, int seed) {
        Random random = new Random(seed);
        int spared = 0;
        for (int round = 0; round < 8; round++) {
            String policy =
                    Pattern.compile("#").matcher(template).replaceAll(match -> Integer.toString(1 + random.nextInt(9)))
                            + ", every: " + List.of("1", "0.7", "3").get(random.nextInt(3));
            PolicyDriver alwaysAsked = new PolicyDriver(policy);
            PolicyDriver holding = new PolicyDriver(policy);
            List<double[]> course = course(random, alwaysAsked.spec());
            Decisions hold = null;
            boolean keepsMemory = false;
            List<Double> remembered = List.of();
            int asked = 0;
            for (int k = 0; k < DECISIONS; k++) {
                Decisions always = alwaysAsked.see(course.get(k));
                if (hold != null
                        && k < DECISIONS - 1
                        && covers(
                                hold,
                                course.get(k),
                                Simulation.snap(k * alwaysAsked.spec().everyDays()))) {
                    spared++;
                    assertThat(hold.getLeversList()).as("%s at %d", policy, k).isEqualTo(always.getLeversList());
                    if (keepsMemory) {
                        assertThat(hold.getMemoryList())
                                .as("%s at %d", policy, k)
                                .isEqualTo(always.getMemoryList());
                    }
                } else {
                    hold = holding.ask(course.subList(asked, k + 1));
                    asked = k + 1;
                    assertThat(hold).as("%s at %d", policy, k).isEqualTo(always);
                    Decisions inGroup = holding.askInGroup(k, course.get(k), remembered);
                    assertThat(inGroup.toBuilder().clearGroup().build()).isEqualTo(always);
                    keepsMemory = inGroup.getGroup().getHoldKeepsMemory(0);
                }
                remembered = always.getMemoryList();
            }
            assertThat(new PolicyDriver(policy).ask(course)).isEqualTo(hold);
            assertThat(hold.getMemoryCount())
                    .isLessThanOrEqualTo(alwaysAsked.spec().mostMemory());
        }
        // A policy need not promise holds, but those that are listed all do.
        if (POLICIES.contains(template)) {
            assertThat(spared).isPositive();
        }
    }

    /** Random walks on whole numbers, which often stand still and often land on a threshold. Distancing is a share. */
    private static List<double[]> course(Random random, PolicySpec spec) {
        int[] levels = new int[spec.signals().size()];
        Arrays.fill(levels, 20);
        return Stream.generate(() -> IntStream.range(0, spec.signals().size())
                        .mapToDouble(i -> {
                            levels[i] = Math.max(
                                    0,
                                    Math.min(55, levels[i] + (random.nextInt(3) == 0 ? random.nextInt(25) - 12 : 0)));
                            return i == 3 ? levels[i] / 60.0 : levels[i];
                        })
                        .toArray())
                .limit(DECISIONS)
                .toList();
    }

    private static boolean covers(Decisions hold, double[] signals, double day) {
        return day < hold.getHoldUntilDay(0)
                && IntStream.range(0, signals.length)
                        .allMatch(i -> signals[i] >= hold.getHoldLow(i) && signals[i] <= hold.getHoldHigh(i));
    }

    @Test
    void aRuleThatRemembersTheSignOfZeroNeedsEveryObservation() {
        PolicyDriver rule = new PolicyDriver("type: rule, memory: {last: {next: A}}, set: {u: last}");
        assertThat(rule.askInGroup(1, new double[] {5}, List.of(5.0)).getGroup().getHoldKeepsMemory(0))
                .isTrue();
        assertThat(rule.askInGroup(1, new double[] {0}, List.of(0.0)).getGroup().getHoldKeepsMemory(0))
                .isFalse();
    }

    @Test
    void aTypeWithoutALineCanBeTriedFromItsDeclaredKeys() {
        String template = withRequiredKeys(PolicyTypes.TYPES.types().stream()
                .filter(type -> type.name().equals("on_off"))
                .findFirst()
                .orElseThrow());
        assertThat(template).isEqualTo("type: on_off, signal: A, lever: u, high: 2#, on_above: 2#");
        holdsChangeNoDecisionAndMemorySurvivesTheWire(template, 0);
    }
}
