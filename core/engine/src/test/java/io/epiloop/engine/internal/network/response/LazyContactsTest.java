package io.epiloop.engine.internal.network.response;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.engine.internal.network.PlainOutbreak;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("long")
class LazyContactsTest {
    private static final int REPLICATES = 4000;
    private static final String VILLAGE = """
            version: 1
            model:
              type: network
              graph: {type: file, path: village}
              contacts_per_day: 1.5
              transmission: 0.45
              latent: {type: exponential, mean: 1.5}
              infectious: {type: exponential, mean: 4}
              initial_infectious: 3
              response: {type: track_and_test, window: 4}
              quarantine: {days: 3}
              levers: {lockdown: 0}
            policies: [{type: on_off, signal: t >= 4 and t < 7, on_above: 0.5, lever: lockdown, high: 0.6}]
            simulation: {days: 16, seed: 1, replicates: 4000}
            """;

    private static final String LAYERS = """
            model:
              graph: null
              contacts_per_day: null
              transmission: null
              groups:
                young: {share: 0.4, susceptibility: 0.6, infectiousness: 1.8, symptomatic_share: 0.3}
                old: {share: 0.6, susceptibility: 1.4}
              layers:
                home: {graph: {type: households, sizes: [0.2, 0.3, 0.3, 0.2]}, contacts_per_day: 1, transmission: 0.3, kept_in_quarantine: 0.8}
                school:
                  who: [young]
                  graph: {type: clusters, size: 6}
                  contacts_per_day: 1
                  transmission: 0.3
                  activity: 1 - lockdown
                  tracing: {found: 0.7, delay: 1}
                other:
                  graph: {type: file, path: village}
                  contacts_per_day: 0.7
                  transmission: 0.4
                  activity: 1 - lockdown / 2
                  kept_in_quarantine: 0.3
                  tracing: {found: 0.5}
            """;

    /** 30 people in a ring with chords: with unequal weights, or meeting at hours of three days. */
    private static final Datasets FILES = new Datasets((path, hash) -> IntStream.range(0, 60)
            .mapToObj(i -> (path.equals("timed") ? (i * 7 % 70) + " " : "")
                    + (i % 30) + " " + ((i + (i < 30 ? 1 : 7)) % 30)
                    + (path.equals("timed") ? "" : " " + (0.5 + i % 4)))
            .collect(Collectors.joining("\n"))
            .getBytes(StandardCharsets.UTF_8));

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{}",
                "{response: {type: track_and_quarantine, window: 8}}",
                "{response: {type: track_and_quarantine, found: 0.6, delay: 2}, quarantine: {compliance: 0.7, from_onset: true}}",
                "{levers: {test_capacity: 2}, quarantine: {until_recovered: true}, tests: {positive_after_recovery: 0}}",
                "{tests: {sensitivity: 0.7, specificity: 0.9, delay: 2}, presymptomatic_infectiousness: 0.8, asymptomatic_infectiousness: 0.4}",
                "{response: {type: random_tests, window: null}, levers: {test_capacity: 4}, tests: {specificity: 0.95, delay: 1}}",
                "{response: {type: track_and_quarantine}, risk: {shape: 1, outdoor_share: 0.5, outdoor_factor: 0.2}, levers: {quarantine_threshold: 0.4}}",
                "{risk: {shape: 1}, asymptomatic_infectiousness: 0.5, levers: {quarantine_threshold: 0.2, test_capacity: 1}}"
            })
    void agreeWithAModelThatStoresEveryContact(String patch) {
        assertAgree(Scenario.read(VILLAGE).patched("model: " + patch));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{}",
                "{dispersion: 1, season: '1 + sin(t) / 2', risk: {shape: 1}, levers: {quarantine_threshold: 0.3, test_capacity: 1}}",
                "{immunity: {type: exponential, mean: 2}, known_active_days: 3, initial_immune: 8, tests: {specificity: 0.95}}",
                "{hospital: {share: 0.6, fatality: 0.4, delay: {type: exponential, mean: 1}, stay: {type: exponential, mean: 2}},"
                        + " vaccination: {doses: 3, priority: [old], rings: [home], uptake: 0.8, delay: 0.5, against_infection: 0.7,"
                        + " against_severe: 0.6, lasts: {type: exponential, mean: 6}}}",
                "{layers: {other: {graph: {path: timed, replay: true, time_unit: 1 / 24}, contacts_per_day: null}}, dispersion: 1,"
                        + " vaccination: {doses: 2, against_infection: 0.5}, response: {type: track_and_quarantine}}"
            })
    void soDoThoseOfLayersAndGroups(String patch) {
        assertAgree(Scenario.read(VILLAGE).patched(LAYERS).patched("model: " + patch));
    }

    private static void assertAgree(Scenario scenario) {
        Variant variant = Scenario.read(scenario.json(), FILES).variants().get(0);
        Sample lazy = Sample.of(variant, EngineOptions.DEFAULT);
        Random random = new Random(1);
        List<Map<String, Double>> plain = Stream.generate(() ->
                        new PlainOutbreak(variant, random, day -> day >= 4 && day < 7 ? 0.6 : 0).totals)
                .limit(REPLICATES)
                .toList();
        assertThat(plain.get(0)).hasSizeGreaterThan(5);
        for (String series : plain.get(0).keySet()) {
            Sample.assertSameMean(
                    IntStream.range(0, REPLICATES)
                            .mapToDouble(i -> Arrays.stream(lazy.course(series, i))
                                    .skip(1)
                                    .sum())
                            .toArray(),
                    plain.stream().mapToDouble(totals -> totals.get(series)).toArray());
        }
    }
}
