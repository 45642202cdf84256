package io.epiloop.reproduce;

import io.epiloop.scenario.Scenario;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The paper's cases, as variants of examples/track-and-test.yaml. */
final class KolumbusCases {
    /** The thresholds of the on-off policies, as shares of the population. Four groups of six policies use them in turn. */
    private static final List<String> THRESHOLDS = List.of(
            "on: 0.0002, off: 0.0001",
            "on: 0.0005, off: 0.0001",
            "on: 0.001, off: 0.0001",
            "on: 0.002, off: 0.001",
            "on: 0.005, off: 0.001",
            "on: 0.01, off: 0.001");

    static final String LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWX";

    /** A response to known cases, with the patch that makes it from the example's model. */
    enum Response {
        NONE("response: {type: none, window: null}, quarantine: null, tests: null, levers: {test_capacity: null}"),
        QUARANTINE("response: {type: quarantine, window: null}, tests: null, levers: {test_capacity: null}"),
        RANDOM_TESTS("response: {type: random_tests, window: null}"),
        TRACK_AND_QUARANTINE("response: {type: track_and_quarantine}, tests: null, levers: {test_capacity: null}"),
        TRACK_AND_TEST("levers: {test_capacity: null}"),
        BOUNDED_TRACK_AND_TEST("response: {type: track_and_test}");

        private final String patch;

        Response(String patch) {
            this.patch = patch;
        }

        String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private KolumbusCases() {}

    /** The example with more outcomes, and with its test capacity and symptomatic share as parameters. */
    static Scenario base() {
        return SimulatedScenario.example("track-and-test").patched("""
                parameters: {capacity_pct: 0.5, symptoms: 0.5}
                model: {symptomatic_share: symptoms, levers: {test_capacity: N * capacity_pct / 100}}
                observables: {tests_pct: 100 * tests / N, active_pct: 100 * active / N, infected_pct: 100 * infected / N, quarantined_pct: 100 * quarantined / N}
                outcomes:
                  symptomatic_pct: 100 * final(symptomatic) / N
                  days_with_cases: sum(active > 0)
                  lockdown_days_pct: 100 * mean(lockdown == high)
                  lockdown_starts: floor((switches(lockdown) + 1) / 2)
                """);
    }

    /** A fixed lockdown at the level {@code high}. With no imports it is lifted once nobody is infected. */
    static Scenario fixed(Scenario base, Response response, boolean open) {
        return base.patched("model: {" + response.patch + "}")
                .patched(
                        open
                                ? "{policies: [], parameters: {low: high}}"
                                : "{model: {imports: null}, policies: [{type: on_off, signal: active, on_above: 0.5, lever: lockdown, high: high}]}");
    }

    /** The on-off policies, each under its letter. */
    static Scenario policies(Scenario base, String letters) {
        return base.withVariants(letters.chars()
                .mapToObj(letter -> {
                    int i = LETTERS.indexOf(letter);
                    return "%c: {parameters: {%s, low: %s}, model: {%s}}"
                            .formatted(
                                    letter,
                                    THRESHOLDS.get(i % 6),
                                    i / 6 % 2 * 0.5,
                                    (i < 12 ? Response.BOUNDED_TRACK_AND_TEST : Response.RANDOM_TESTS).patch);
                })
                .collect(Collectors.joining(", ", "{", "}")));
    }
}
