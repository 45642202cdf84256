package io.epiloop.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import java.util.List;
import org.junit.jupiter.api.Test;

class OutputTest {
    private static final String STEPS = """
            version: 1
            name: </script><b>x
            parameters: {size: 4}
            model:
              compartments: {X: 1}
              levers: {lever: 0}
              events: [{at: 1, set: {X: size}}, {at: 2020-03-01, set: {X: 2}}]
            policies: [{type: on_off, signal: X, on_above: 3, lever: lever, high: 0.5}]
            outcomes: {last: final(X), second: "at(X, 1)", top: peak(X), when: peak_day(X), total: sum(X), usual: mean(X), moves: switches(lever), more: top + size}
            sweep: {size: [4, 1]}
            simulation: {days: 2, replicates: 2, seed: 5, start_date: 2020-02-28}
            """;

    private static SpooledResults run(String scenario, int threads) throws Exception {
        return Runs.of(Scenario.read(scenario), threads);
    }

    private static String file(OutputFile file, String scenario, int threads) throws Exception {
        try (SpooledResults results = run(scenario, threads)) {
            return Runs.file(results, file);
        }
    }

    @Test
    void outcomesHaveARowPerReplicateWithTheSweptParameters() throws Exception {
        assertThat(file(OutputFile.OUTCOMES, STEPS, 1)).isEqualTo("""
                variant,replicate,size,last,second,top,when,total,usual,moves,more
                base[size=4],0,4,2,4,4,1,7,2.5,2,8
                base[size=4],1,4,2,4,4,1,7,2.5,2,8
                base[size=1],0,1,2,1,2,2,4,1,0,3
                base[size=1],1,1,2,1,2,2,4,1,0,3
                """);
    }

    @Test
    void seriesHaveEveryCompartmentAndLeverWithDates() throws Exception {
        assertThat(file(OutputFile.SERIES, STEPS, 1)).hasLineCount(13).startsWith("""
                variant,day,name,mean,sd,q025,q25,q50,q75,q975,date
                base[size=4],0,X,1,0,1,1,1,1,1,2020-02-28
                base[size=4],0,lever,0,0,0,0,0,0,0,2020-02-28
                base[size=4],1,X,4,0,4,4,4,4,4,2020-02-29
                base[size=4],1,lever,0.5,0,0.5,0.5,0.5,0.5,0.5,2020-02-29
                """);
    }

    @Test
    void theRecordedScenarioRunsAgainToTheSameBytesOnAnyNumberOfThreads() throws Exception {
        String unseeded = """
                version: 1
                model: {compartments: {X: 40}, transitions: {loss: X -> @ X}}
                observables: {root: sqrt(X + t)}
                simulation: {days: 30, replicates: 2500}
                """;
        JsonNode run = new ObjectMapper().readTree(file(OutputFile.RUN, unseeded, 1));
        assertThat(run.get("events").asLong()).isEqualTo(40 * 2500);
        assertThat(run.at("/scenario/simulation/seed")).isEqualTo(run.get("seed"));
        String recorded = run.get("scenario").toString();
        assertThat(file(OutputFile.SERIES, recorded, 7)).isEqualTo(file(OutputFile.SERIES, recorded, 1));
    }

    @Test
    void theReportKeepsNamesAsTextAndLoadsNothing() throws Exception {
        assertThat(file(OutputFile.REPORT, STEPS, 1))
                .contains("<h1>&lt;/script&gt;&lt;b&gt;x</h1>")
                .doesNotContain("<b>x", " src=", "<link", "@import");
    }

    @Test
    void theIntervalOfTheMeanIsStudents() throws Exception {
        try (SpooledResults results = run("""
                version: 1
                model: {compartments: {X: 0}, transitions: {arrival: -> X @ 100}}
                outcomes: {x: final(X)}
                simulation: {days: 1, replicates: 2, seed: 1}
                """, 1)) {
            double[] x = results.outcome(0, 0, new Span(0, 2));
            OutcomeTable.Row row = OutcomeTable.of(results).get(0);
            assertThat(x[0]).isNotEqualTo(x[1]);
            assertThat(row.meanHigh()).isCloseTo((x[0] + x[1]) / 2 + 12.7062 * Math.abs(x[0] - x[1]) / 2, within(0.01));
        }
    }

    @Test
    void aReplayIsTheReplicateOfTheRunWithWhatItsPolicySaw() throws Exception {
        String scenario = """
        version: 1
        model: {compartments: {X: 0}, levers: {u: 0}, transitions: {arrival: -> X @ 50 * (1 - u)}}
        policies: [{type: on_off, signal: "max(X, 1)", on_above: 120, lever: u, high: 0.5, every: 2}]
        simulation: {days: 6, replicates: 5, seed: 1}
        """;
        Replay replay = Replay.of(
                Scenario.read(file(OutputFile.RUN, scenario, 1)).variants().get(0), 2, Policies::decide);
        List<List<String>> rows = replay.rows(Numbers::text);
        assertThat(replay.headings()).containsExactly("day", "1.sees max(X 1)", "1.sets u", "X", "u");
        assertThat(rows.get(4))
                .containsExactly("4", rows.get(4).get(3), "0.5", rows.get(4).get(3), "0.5");
        assertThat(rows.get(5).subList(1, 3)).containsOnly("");
        try (SpooledResults results = run(scenario, 2)) {
            assertThat(results.courses(0, 0, new Span(0, 3))).hasSize(3);
            assertThat(rows.stream()
                            .mapToDouble(row -> Double.parseDouble(row.get(3)))
                            .toArray())
                    .isEqualTo(results.courses(0, 0, new Span(2, 1)).get(0));
        }
    }
}
