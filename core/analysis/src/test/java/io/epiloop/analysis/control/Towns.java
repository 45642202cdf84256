package io.epiloop.analysis.control;

import io.epiloop.analysis.Replay;
import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.internal.document.JsonText;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.YamlReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** SIR epidemics under a predictive policy, and what {@code replay} shows of them. */
final class Towns {
    static final String SIR = """
            version: 1
            parameters: {N: 100000, beta: 0.25, gamma: 0.1, cap: 5000, seeds: 100}
            model:
              compartments: {S: N - seeds, I: seeds, R: 0}
              levers: {u: 0}
              transitions:
                infection: S -> I @ beta * (1 - u) * S * I / N
                recovery: I -> R @ gamma * I
            outcomes: {cost: integral(u), top: peak(I)}
            simulation: {method: ode, days: 365, seed: 1}
            """;

    private static final String POLICY = """
            type: predictive
            every: 7
            horizon: 140
            levers: {u: {max: 0.8}}
            minimise: integral(u)
            subject_to: [peak(I) <= cap]
            sees: {S: S, I: I, R: R}
            """;

    private Towns() {}

    /** The policy's keys are a merge patch on those of a weekly policy that keeps the cap. */
    static Scenario sir(String policy, String... patches) {
        return withPolicy(SIR, policy, patches);
    }

    static Scenario withPolicy(String scenario, String policy, String... patches) {
        Node.Mapping document = mapping(scenario);
        for (String patch : patches) {
            document = document.patched(mapping(patch));
        }
        Node own = mapping(POLICY).patched(mapping("{" + policy + "}"));
        Node.Mapping believes = mapping("{" + policy + "}");
        if (believes.entries().containsKey("believes")) {
            // A patch keeps its nulls.
            Map<String, Node> entries = new LinkedHashMap<>(((Node.Mapping) own).entries());
            entries.put("believes", believes.entries().get("believes"));
            own = new Node.Mapping(entries, 0);
        }
        return Scenario.read(
                JsonText.of(document.patched(Node.Mapping.of("policies", new Node.Sequence(List.of(own), 0)))));
    }

    private static Node.Mapping mapping(String yaml) {
        return (Node.Mapping) YamlReader.read(yaml, new ArrayList<>());
    }

    static Course replay(Scenario scenario, int replicate) {
        Replay replay = Replay.of(scenario.variants().get(0), replicate, Policies::decide);
        return new Course(replay.headings(), replay.rows(Double::toString));
    }

    static double[] outcome(Scenario scenario, String name) throws Exception {
        try (SpooledResults results = Runs.of(scenario, 2)) {
            return results.outcome(
                    0, scenario.variants().get(0).outcomes().names().indexOf(name));
        }
    }

    /** One replicate, with a row for each day. */
    record Course(List<String> headings, List<List<String>> rows) {
        /** NaN on a day without a value. */
        double[] column(String heading) {
            int position = headings.indexOf(heading);
            return rows.stream()
                    .mapToDouble(
                            row -> row.get(position).isEmpty() ? Double.NaN : Double.parseDouble(row.get(position)))
                    .toArray();
        }

        double last(String heading) {
            return column(heading)[rows.size() - 1];
        }

        double peak(String heading) {
            return Arrays.stream(column(heading)).max().orElseThrow();
        }

        double[] plan(String lever, int day) {
            return headings.stream()
                    .filter(heading -> heading.startsWith("1.plans " + lever + " +"))
                    .mapToDouble(heading -> column(heading)[day])
                    .toArray();
        }
    }

    /** A schedule that starts on day 0, as a merge patch. */
    static String schedule(double[] plan, int everyDays) {
        return IntStream.range(0, plan.length)
                .mapToObj(piece -> "[" + piece * everyDays + ", " + plan[piece] + "]")
                .collect(Collectors.joining(", ", "policies: [{type: schedule, lever: u, points: [", "]}]"));
    }
}
