package io.epiloop.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ExportTest {
    /** X rises by `speed` a day. */
    private static final String RAMP = """
            parameters: {u: {type: uniform, min: 1, max: 2}, factor: 1, speed: factor * u}
            model: {compartments: {X: 0}, transitions: {arrival: -> X @ speed}}
            variants: {A: {}, B: {parameters: {factor: 2}}}
            outputs:
              trajectories: 5
              hub: {location: US, samples: 4, targets: {inc x: {of: X, new: true}, days x: {of: X}}}
            simulation: {method: euler, step: 1, days: 16, replicates: 101, start_date: 2021-01-03}
            """;

    private static double value(String file, String start) {
        String line =
                file.lines().filter(each -> each.startsWith(start)).findFirst().orElseThrow();
        return Double.parseDouble(line.substring(start.length()).replaceFirst(",.*", ""));
    }

    @Test
    void theHubFileHasWeeklySumsAsQuantilesAndPairedSamples() throws Exception {
        try (SpooledResults results = Runs.of(RAMP)) {
            String hub = Runs.file(results, OutputFile.HUB);
            double[] u = results.outcome(0, 0);

            assertThat(hub)
                    .startsWith(
                            "origin_date,scenario_id,target,horizon,target_end_date,location,output_type,output_type_id,value\n")
                    .hasLineCount(1 + 2 * 2 * 2 * (23 + 4));
            assertThat(value(hub, "2021-01-03,A,inc x,2,2021-01-16,US,sample,3,"))
                    .isCloseTo(7 * u[2], within(1e-9));
            assertThat(value(hub, "2021-01-03,B,inc x,2,2021-01-16,US,sample,3,"))
                    .isCloseTo(14 * u[2], within(1e-9));
            assertThat(value(hub, "2021-01-03,A,days x,1,2021-01-09,US,quantile,0.99,"))
                    .isCloseTo(21 * Arrays.stream(u).sorted().toArray()[99], within(1e-9));
        }
    }

    @Test
    void theFirstReplicatesAreWrittenOutWhole() throws Exception {
        try (SpooledResults results = Runs.of(RAMP)) {
            String file = Runs.file(results, OutputFile.TRAJECTORIES);

            assertThat(file)
                    .startsWith("variant,replicate,day,name,value,date\nA,0,0,X,0,2021-01-03\n")
                    .hasLineCount(1 + 2 * 5 * 17);
            assertThat(value(file, "B,4,16,X,")).isCloseTo(32 * results.outcome(0, 0)[4], within(1e-9));
            assertThat(Runs.file(results, OutputFile.SERIES_PARQUET))
                    .startsWith("PAR1")
                    .endsWith("PAR1");
        }
    }
}
