package io.epiloop.analysis.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.analysis.Study;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A standard normal prior, and one observation of 1 with an sd of 1, give a normal posterior of mean ½ and variance ½. */
@Tag("long")
class ChoiceAfterFitTest {
    private static final double SD = Math.sqrt(0.5);
    private static final String DATA = "day,y\n2,1\n";
    private static final String FITTED = """
            parameters: {theta: {type: normal, mean: 0, sd: 1}, acts: 0}
            model: {compartments: {X: 0}, levers: {u: 0}, transitions: {arrival: -> X @ 1}}
            fit:
              data: {path: data.csv, time: day}
              observations: {y: {of: X, likelihood: {type: normal, mean: theta, sd: 1}}}
              draws: 1000
            simulation: {days: 4, method: euler, step: 1, replicates: 1000, seed: 1}
            """;

    @Test
    void learningIsWorthWhatThePosteriorLeavesOpen() throws Exception {
        try (SpooledResults results = Runs.of(Fits.read(FITTED + """
                outcomes: {cost: acts * (theta - 0.5)}
                variants: {wait: {}, act: {parameters: {acts: 1}}}
                """, DATA), 2)) {
            List<String> theta = Runs.exhibit(results, "The value of learning").get(1);
            double error = SD / Math.sqrt(2 * results.conclusion().getFit().getEffectiveDraws());

            assertThat(theta.get(2)).isEqualTo("theta");
            assertThat(Double.parseDouble(theta.get(3))).isCloseTo(SD / Math.sqrt(2 * Math.PI), within(4 * error));
        }
    }

    @Test
    void aScheduleBeginsAtTheLastDataAndSuitsThePosterior() throws Exception {
        try (SpooledResults results = Runs.of(Fits.read(FITTED + """
                outcomes: {miss: integral((u - theta)^2)}
                optimise: {schedule: {u: {min: -1, max: 3, every: 2}}, minimise: miss, method: gradient, replicates: 1000}
                """, DATA), 2)) {
            double error = SD / Math.sqrt(results.conclusion().getFit().getEffectiveDraws());

            assertThat(Study.parameters(results.conclusion())).containsOnlyKeys("u_day_2");
            assertThat(results.conclusion().getParameters(0).getValue()).isCloseTo(0.5, within(4 * error));
        }
    }
}
