package io.epiloop.engine.internal.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.engine.internal.Ensemble;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CappedMovesTest {
    private static final String MODEL = """
            strata: {age: [young, old], region: [north, south, west]}
            parameters:
              N.age.region: [[500, 300, 0], [70, 110, 70]]
              rank.age: [1, 2]
            model:
              compartments: {S.age.region: N.age.region, V.age.region: 0, R: 0}
              daily_caps: {doses: 101}
              events:
                - {at: 1, every: 1, move: [{from: S.age.region, to: V.age.region, cap: doses, priority: rank.age}]}
            observables: {given: count(doses), given_old: count(doses.old), given_there: count(doses.north.old)}
            simulation: {days: 12, replicates: 4}
            """;

    private static Sample run(String... patches) {
        return Sample.of(MODEL, patches);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void theOldComeFirstAndTheRestSpillsOverUntilNobodyIsLeft(Method method) {
        Sample sample = run(RandomProcessesTest.under(method));
        double error = method.isStochastic() ? 0 : 1e-9;
        for (int day = 0; day <= 12; day++) {
            double given = Math.min(101 * day, 1050);
            assertThat(sample.at("given", day)).containsOnly(new double[] {given}, within(error));
            assertThat(sample.at("V", day)).containsOnly(new double[] {given}, within(error));
            assertThat(sample.at("S", day)).containsOnly(new double[] {1050 - given}, within(error));
            assertThat(sample.at("given_old", day)).containsOnly(new double[] {Math.min(given, 250)}, within(error));
            assertThat(sample.at("given_there", day)).isEqualTo(sample.at("V.old.north", day));
        }
        if (!method.isStochastic()) {
            assertThat(sample.at("V.young.north", 3)[0]).isCloseTo(53 * 5 / 8.0, within(error));
        }
    }

    /** The quotas are 28.28, 44.44 and 28.28. */
    @Test
    void wholePeopleAreSharedWithinOneOfTheirQuotaAndWithoutBias() {
        Sample sample = run("simulation: {days: 1, replicates: 3000}");
        assertThat(sample.last("V")).containsOnly(101);
        assertThat(sample.last("V.old.south")).containsOnly(44, 45);
        Sample.assertShare(sample.last("V.old.south"), people -> people == 45, 0.44);
        for (String region : new String[] {"north", "west"}) {
            assertThat(sample.last("V.old." + region)).containsOnly(28, 29);
            Sample.assertShare(sample.last("V.old." + region), people -> people == 29, 0.28);
        }
    }

    @Test
    void eachRegionMayHaveItsOwnCapWhichIsRoundedDown() {
        Sample sample = run("""
                model:
                  daily_caps: {doses: null, doses.region: [50.9, 0.29 * 100, 50]}
                  events: [{at: 1, every: 1, move: [{from: S.age.region, to: V.age.region, cap: doses.region, priority: rank.age}]}]
                """);
        assertThat(sample.at("V.young.north", 2)).containsOnly(30);
        assertThat(sample.at("V.south", 2)).containsOnly(58);
        assertThat(sample.at("V.west", 2)).containsOnly(70);
        assertThat(sample.at("given", 2)).containsOnly(228);
    }

    @Test
    void aCapMayFollowALeverATableAndAStock() {
        Sample sample = run("""
                model:
                  levers: {open: 0}
                  tables: {supply: {type: steps, points: [[0, 10], [4, 20]]}}
                  daily_caps: {doses: 'min(open * supply, 65 - count(doses))'}
                policies: [{type: schedule, lever: open, points: [[1, 1]]}]
                simulation: {days: 7}
                """);
        assertThat(sample.course("given", 0)).containsExactly(0, 0, 10, 20, 40, 60, 65, 65);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void aCapHoldsForTheWholeDayAcrossEventsPausesAndAnEpidemic(Method method) {
        Variant variant = Sample.variant(MODEL, RandomProcessesTest.under(method), """
                model:
                  daily_caps: {doses: 20}
                  transitions: {infection: S.age.region -> R @ 0.02 * S.age.region}
                  events:
                    - {every: 0.5, move: [{from: S.age.region, to: V.age.region, cap: doses, share: 0.5}]}
                    - {at: 0.25, every: 1, move: [{from: S.old.north, to: V.old.north, cap: doses, count: 9}]}
                observables: {everyone: S + V + R}
                """);
        Ensemble ensemble = new Ensemble(variant, 0, 4, Sample.POLICIES, EngineOptions.DEFAULT);
        Sample sample = new Sample(variant, ensemble.advanceTo(3).copy().finish());
        double error = method.isStochastic() ? 0 : 1e-8;
        for (int day = 0; day <= 12; day++) {
            assertThat(sample.at("V", day)).containsOnly(new double[] {20 * (day + 1)}, within(error));
            assertThat(sample.at("everyone", day)).containsOnly(new double[] {1050}, within(error));
        }
    }

    @Test
    void aShareComesForwardByChanceAndACountLimitsTheDemand() {
        Sample sample = run("""
                model:
                  events:
                    - {at: 0, move: [{from: S.old.region, to: V.old.region, cap: doses, share: 0.1, priority: 1}]}
                    - {at: 0, move: [{from: S.young.region, to: V.young.region, cap: doses, count: 7}]}
                simulation: {days: 1, replicates: 2000}
                """);
        Sample.assertMoments(sample.last("V.old"), 25, 22.5);
        assertThat(sample.last("V.young")).containsOnly(14);
    }

    @Test
    void nobodyIsServedTwiceAtOneMoment() {
        Sample sample = Sample.of("""
                model:
                  compartments: {S: 10, One: 0, Two: 0, Other: 0}
                  stages: {One: 2}
                  daily_caps: {first: 8, second: 100}
                  transitions: {waning: One -> S @ 0 * One}
                  events:
                    - every: 1
                      move:
                        - {from: S, to: One, cap: first, priority: 1}
                        - {from: One, to: Two, cap: second}
                        - {from: S, to: Other, cap: second}
                observables: {given: count(second)}
                simulation: {days: 1, replicates: 1}
                """);
        assertThat(sample.course("Two", 0)).containsExactly(0, 8);
        assertThat(sample.course("Other", 0)).containsExactly(2, 2);
        assertThat(sample.course("given", 0)).containsExactly(2, 10);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void movesFromOneCompartmentShareItsPeopleWhateverTheCap(Method method) {
        for (int cap : new int[] {100, 150, 200}) {
            Sample sample = Sample.of("""
                    model:
                      compartments: {S: 100, A: 0, B: 0}
                      daily_caps: {doses: %d}
                      events: [{at: 0, move: [{from: S, to: A, cap: doses}, {from: S, to: B, cap: doses}]}]
                    simulation: {days: 1, replicates: 3}
                    """.formatted(cap), RandomProcessesTest.under(method));
            assertThat(sample.last("A")).containsOnly(50);
            assertThat(sample.last("B")).containsOnly(50);
        }
    }

    @Test
    void aStockIsNotChargedTwiceForMovesEarlierInTheDay() {
        Sample sample = Sample.of("""
                model:
                  compartments: {S: 1000, V: 0}
                  daily_caps: {doses: 'min(100, 130 - count(doses))'}
                  events: [{every: 0.5, move: [{from: S, to: V, cap: doses, count: 50}]}]
                simulation: {days: 2, report_every: 0.5, replicates: 1}
                """);
        assertThat(sample.course("V", 0)).containsExactly(50, 100, 130, 130, 130);
    }

    @Test
    void aNoteSaysWhenRoundingDownCostsMuchOfACap() {
        String scenario = "version: 1\n" + MODEL.replace("doses: 101", "doses: %s");
        assertThat(Scenario.read(scenario.formatted(2.7)).notes())
                .singleElement()
                .asString()
                .contains("doses is 2.7", "only 2");
        assertThat(Scenario.read(scenario.formatted(1000.7)).notes()).isEmpty();
    }

    @Test
    void aVariantThatTakesOverMayBringANewCap() {
        String model = "model: {compartments: {S: 99, V: 0}}\nsimulation: {days: 9, replicates: 2}";
        Variant before = Sample.variant(model);
        Variant after = Sample.variant(model, """
                model:
                  daily_caps: {doses: 'min(10, 25 - count(doses))'}
                  events: [{every: 1, move: [{from: S, to: V, cap: doses}]}]
                """);
        Ensemble ensemble = new Ensemble(before, 0, 2, Sample.POLICIES, EngineOptions.DEFAULT);
        Sample sample =
                new Sample(after, ensemble.advanceTo(4).continuedUnder(after).finish());
        assertThat(Arrays.copyOfRange(sample.course("V", 0), 3, 8)).containsExactly(0, 10, 20, 25, 25);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            model: {daily_caps: {doses: -1}}                                                   | must be from 0 to
            model: {daily_caps: {doses: 5 - t}}                                                | the daily cap doses is -1
            model: {transitions: {doses: R -> @ R}}                                            | already the name of a transition
            model: {events: [{at: 1, move: [{from: S.old.west, to: R, cap: dose}]}]}           | unknown daily cap 'dose'
            model: {events: [{when: R > 1, move: [{from: S.old.west, to: R, cap: doses}]}]}    | write 'every: 1'
            model: {events: [{at: 1, move: [{from: R, to: V.old.west, count: 1, priority: 1}]}]} | no effect on a move without 'cap'
            observables: {given: count(doses.east)}                                            | unknown label 'east'
            {signals: {seen: {of: R}}, model: {daily_caps: {doses: seen}}}                     | reads a signal
            """)
    void mistakesAreNamed(String patch, String message) {
        assertThatThrownBy(() -> run(patch)).hasMessageContaining(message);
    }
}
