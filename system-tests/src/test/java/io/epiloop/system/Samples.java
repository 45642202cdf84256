package io.epiloop.system;

import java.nio.file.Path;

/** Scenarios of the system tests. */
final class Samples {
    static final String SMALL = """
            version: 1
            model:
              compartments: {S: 1980, I: 20, R: 0}
              levers: {lockdown: 0}
              transitions: {infection: S -> I @ 0.3 * (1 - lockdown) * S * I / 2000, recovery: I -> R @ 0.1 * I}
            policies: [{type: on_off, signal: I, on_above: 100, off_below: 40, lever: lockdown, high: 0.9}]
            outcomes: {infected: final(R), switches: switches(lockdown)}
            simulation: {days: 100, replicates: 200, seed: 1}
            """;

    /** Would take days. */
    static final String ENDLESS = """
            version: 1
            model: {compartments: {X: 0}, transitions: {arrival: -> X @ 1e8}}
            simulation: {days: 1000, replicates: 100, seed: 1}
            """;

    /** One variant ends at once, and the other would take hours. */
    static final String HALF_ENDLESS = """
            version: 1
            parameters: {rate: 1}
            model: {compartments: {X: 0}, transitions: {arrival: -> X @ rate}}
            variants: {brief: {}, endless: {parameters: {rate: 1e8}}}
            simulation: {days: 1000, replicates: 10, seed: 1}
            """;

    /** Needs an external controller that nobody serves. */
    static final String WAITING = """
            version: 1
            model:
              compartments: {X: 0}
              levers: {cull: 0}
              transitions: {arrival: -> X @ 1 - cull}
            policies: [{type: external, controller: absent, signals: {x: X}, levers: {cull: {min: 0, max: 1}}}]
            simulation: {days: 10, replicates: 1000, seed: 1}
            """;

    private Samples() {}

    /** A policy that estimates the state and a parameter from late reports, and plans at a stated risk. */
    static String predictive(int rollouts, int days, int replicates) {
        return """
                version: 1
                parameters: {beta: 0.3}
                model:
                  compartments: {S: 4950, I: 50}
                  levers: {lockdown: 0}
                  transitions: {infection: S -> I @ beta * (1 - lockdown) * S * I / 5000, recovery: I -> @ 0.1 * I}
                signals: {cases: {of: count(infection), new: true, detected: 0.5, delay: 3}}
                policies:
                  - {type: predictive, every: 7, horizon: 28, delay: 2, levers: {lockdown: {max: 0.9}},
                     minimise: integral(lockdown^2), subject_to: [peak(I) <= 250], risk: 0.1, rollouts: %d,
                     believes: {parameters: {beta: {type: uniform, min: 0.2, max: 0.4}}},
                     observations: {cases: {of: count(infection), new: true, likelihood: {type: poisson, mean: x / 2}}}}
                outcomes: {cost: integral(lockdown), top: peak(I)}
                simulation: {days: %d, replicates: %d, seed: 1}
                """.formatted(rollouts, days, replicates);
    }

    static String onGraph(Path file) {
        return """
            version: 1
            model:
              type: network
              graph: {type: file, path: "%s"}
              contacts_per_day: 5
              transmission: 0.1
              latent: {type: lognormal, mean: 3, sd: 1}
              infectious: {type: gamma, mean: 6, shape: 3}
              initial_infectious: 2
              response: {type: track_and_test}
            outcomes: {infected: final(infected)}
            simulation: {days: 60, replicates: 100, seed: 1}
            """.formatted(file);
    }
}
