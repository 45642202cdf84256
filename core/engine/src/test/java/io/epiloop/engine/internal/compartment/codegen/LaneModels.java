package io.epiloop.engine.internal.compartment.codegen;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Small models drawn at random, with every feature that makes a replicate leave its lane, and every operation that has a vector form. */
final class LaneModels {
    /** X is the source, and Y any count. */
    private static final List<String> RATES = List.of(
            "X",
            "X * Y / 50",
            "5",
            "(1 - lever) * X * Y / (X + Y)",
            "X * max(0, 1 - Y / 40) + min(X, 3)",
            "if(X > Y and not (Y == 2) or X <= 3, X, sqrt(abs(-Y)))",
            "X * (t > 3.3) * (X != Y)",
            "X * speed");

    private static final List<String> VARYING = List.of(
            "X * (1 + 0.8 * sin(t))",
            "X * ramp * Y / 30",
            "X * (2 + cos(t) * Y / (Y + 1))",
            "if(mod(t, 2) < 1, X, Y / 3)",
            "X / (1 + t + Y / 20)",
            "X * (t > day)");

    private static final List<String> EVENTS = List.of(
            "{at: 4.5, move: [{from: C1, to: C2, share: 0.7}]}",
            "{at: day, move: [{from: C0, to: C1, count: 4}]}",
            "{when: C0 < 10, move: [{from: C1, to: C0, share: 0.3}]}",
            "{when: C1 > 20, delay: 1.5, set: {speed: speed / 2}}",
            "{when: t > 2 and C2 > 8, move: [{from: C2, to: C0, count: 3}]}",
            "{when: t >= day, move: [{from: C0, to: C2, count: 2}]}");

    private LaneModels() {}

    static String random(int seed) {
        Random random = new Random(1000L * seed + 1);
        int size = 3 + random.nextInt(5);
        List<String> transitions = new ArrayList<>();
        for (int j = seed % 4 < 2 ? 2 + random.nextInt(4) : 8 + random.nextInt(10); j >= 0; j--) {
            int source = random.nextInt(size);
            String from = "C" + source;
            String to = "C" + (source + 1 + random.nextInt(size - 1)) % size;
            List<String> forms = seed % 2 == 1 && j % 3 == 0 ? VARYING : RATES;
            String rate =
                    forms.get(random.nextInt(forms.size())).replace("X", from).replace("Y", "C" + random.nextInt(size));
            String times = random.nextInt(6) == 0 ? "2 " : "";
            transitions.add("t%d: '%s%s -> %s%s @ %s * (%s)'"
                    .formatted(j, times, from, times, to, 0.05 + 0.4 * random.nextDouble(), rate));
        }
        return """
                parameters: {day: {type: uniform, min: 1, max: 7}}
                model:
                  compartments: {%s}
                  variables: {speed: 1}
                  levers: {lever: 0}
                  tables: {ramp: {type: linear, points: [[0, 0], [4, 2], [6, 0.5]]}}
                  transitions: {%s}
                  events: [%s]
                observables: {%s}
                policies: [%s]
                simulation: {days: 8, replicates: %d, report_every: %s}
                """.formatted(
                IntStream.range(0, size)
                        .mapToObj(i -> "C" + i + ": " + random.nextInt(40))
                        .collect(Collectors.joining(", ")),
                String.join(", ", transitions),
                EVENTS.stream().filter(event -> random.nextInt(3) == 0).collect(Collectors.joining(", ")),
                random.nextBoolean() ? "both: C0 + C1 * t" : "",
                random.nextInt(3) == 0 ? "{type: on_off, signal: C0, on_above: 15, lever: lever, high: 0.8}" : "",
                seed % 3 == 0 ? 70 : 20,
                random.nextBoolean() ? 1 : 0.25);
    }
}
