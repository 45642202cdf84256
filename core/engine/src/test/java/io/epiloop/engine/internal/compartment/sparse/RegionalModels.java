package io.epiloop.engine.internal.compartment.sparse;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Scenarios with many regions, for the tests of this package. */
final class RegionalModels {
    static final String SPARSE = "simulation: {algorithm: sparse}";
    static final String DENSE = "simulation: {algorithm: dense}";

    private RegionalModels() {}

    static String strata(int regions) {
        return IntStream.range(0, regions)
                .mapToObj(i -> "r" + i)
                .collect(Collectors.joining(", ", "strata: {region: [", "]}\n"));
    }

    /** A closed model whose rates and conditions are drawn at random from all that the language has. */
    static String generated(long seed, int regions, int people) {
        Random random = new Random(seed * 7919 + 1);
        Formulas formulas = new Formulas(random, regions, people);
        return strata(regions)
                + """
                model:
                  compartments: {A.region: %d, B.region: %d, C.region: 0}
                  stages: {B.region: %d}
                  levers: {u.region: 0}
                  variables: {v.region: 1}
                  tables:
                    term: {type: steps, points: [[0, 1], [1.5, 0.2], [2.25, 2]]}
                    ramp: {type: linear, points: [[0, 0], [2, 2], [3, 0.5]]}
                  transitions:
                    ab: A.region -> B.region @ A.region * %s
                    bc: B.region -> C.region @ B.region * 0.7
                    ca: C.region -> A.region @ (1 - u.region) * v.region * %d * %s
                    ac: 2 A.region -> 2 C.region @ A.region / 4 * %s
                  events:
                    - {when: "%s", move: [{from: B.region, to: C.region, share: 0.3}]}
                    - {when: "%s", delay: %s, set: {v.region: 2.5 - v.region}}
                    - {at: 2.5, move: [{from: C.region, to: A.region, share: 0.5}]}
                observables: {moved: count(ab), all: A + B + C}
                policies: [{type: on_off, signal: C.region, on_above: %d, lever: u.region, high: 0.6}]
                simulation: {days: 4}
                """.formatted(
                                people,
                                people / 4,
                                1 + random.nextInt(2),
                                formulas.positive(2),
                                people / 3,
                                formulas.positive(2),
                                formulas.positive(1),
                                formulas.condition(),
                                formulas.condition(),
                                random.nextBoolean() ? "0" : "0.4",
                                people / 3);
    }

    /** Each formula is of the order of 1, finite and not negative. */
    private record Formulas(Random random, int regions, int people) {
        private String any(String... choices) {
            return List.of(choices).get(random.nextInt(choices.length));
        }

        private String share() {
            return any(
                    "(A.region / " + people + ")",
                    "(C.region / " + people + ")",
                    "(B / " + regions * people + ")",
                    "(B.region / (B.region + C.region))",
                    "(total(region2, A.region2 / (1 + A.region2 + C.region2)) / " + regions + ")",
                    "((C - C.region) / " + regions * people + ")");
        }

        String positive(int depth) {
            if (depth == 0) {
                return random.nextInt(5) > 0 ? share() : any("term", "ramp", "(1 + sin(3 * t))", "(t - floor(t))");
            }
            String a = positive(depth - 1);
            String b = positive(depth - 1);
            return any(
                    "(" + a + " + " + b + ")",
                    "(2 * " + a + " * " + b + ")",
                    "abs(" + a + " - " + b + ")",
                    "if(" + a + " > 0.4, 0.1, 1 + " + b + ")",
                    "(floor(5 * " + a + ") / 4)",
                    "exp(-3 * (" + a + " - 0.5)^2)",
                    "(1 + cos(9 * " + a + "))",
                    "max(0, " + a + " - 0.3)",
                    "min(1, " + a + " / " + b + ")",
                    "mod(7 * " + a + ", 1)",
                    "sqrt(" + a + ")");
        }

        String condition() {
            return any(
                    "B.region > " + people / 3,
                    "B.region > 1.2 * B / " + regions,
                    "C.region > " + people / 5 + " * t",
                    "t - floor(t) > 0.6 and C.region > " + people / 5,
                    "C > " + regions * people / 4,
                    positive(1) + " > 0.45");
        }
    }
}
