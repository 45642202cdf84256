package io.epiloop.analysis.internal.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Acting costs a + 2b + 0·c, with three standard normal parameters, and waiting costs 0. If what is learnt has the standard deviation
 * s, it is worth s/√(2π). Each tolerance is four standard errors.
 */
class RobustnessReportTest {
    private static final int DRAWS = 4000;
    private static final double NORMAL_LOSS = 1 / Math.sqrt(2 * Math.PI);

    /** The mean of the highest tenth of a standard normal variable, φ(1.28155)/0.1, and the sd of its estimate times √n. */
    private static final double TAIL = 1.75498;

    private static final double TAIL_SD = 1.93;

    private static final String LINEAR = """
            parameters:
              a: {type: normal, mean: 0, sd: 1}
              b: {type: normal, mean: 0, sd: 1}
              c: {type: normal, mean: 0, sd: 1}
              acts: 0
            model: {compartments: {X: 0}, transitions: {arrival: -> X @ 1}}
            outcomes: {cost: acts * (a + 2 * b)}
            variants: {wait: {}, act: {parameters: {acts: 1}}}
            simulation: {days: 1, method: ode, replicates: 4000}
            """;

    /** Adds luck with an sd of 4: that of the first step of a random walk. */
    private static final String LUCK = """
            model: {processes: {luck: {type: random_walk, sd: 4}}}
            outcomes: {cost: acts * (a + 2 * b + final(luck))}
            """;

    private static double number(Results results, String table, int keyColumn, String key, int column) {
        return Double.parseDouble(Runs.exhibit(results, table).stream()
                .filter(row -> row.get(keyColumn).equals(key))
                .findFirst()
                .orElseThrow()
                .get(column));
    }

    private static double worth(Results results, String learnt) {
        return number(results, "The value of learning", 2, learnt, 3);
    }

    /** The gain is the whole difference in half of the draws, so its sd is at most that of the difference over √2. */
    private static void assertWorth(Results results, String learnt, double sdLearnt, double sdOfDifference) {
        assertThat(worth(results, learnt))
                .as(learnt)
                .isCloseTo(NORMAL_LOSS * sdLearnt, within(4 * sdOfDifference / Math.sqrt(2 * DRAWS)));
    }

    @Test
    void regretAndTheValueOfLearningHaveTheirClosedForms() throws Exception {
        double sd = Math.sqrt(5);
        try (SpooledResults results = Runs.of(LINEAR)) {
            assertThat(number(results, "Regret", 0, "act", 2))
                    .isCloseTo(NORMAL_LOSS * sd, within(4 * sd / Math.sqrt(2 * DRAWS)));
            for (int column : new int[] {4, 5}) {
                assertThat(number(results, "Regret", 0, "act", column))
                        .isCloseTo(TAIL * sd, within(4 * TAIL_SD * sd / Math.sqrt(DRAWS)));
            }
            assertThat(number(results, "Regret", 0, "wait", 5)).isZero();
            assertWorth(results, "a", 1, sd);
            assertWorth(results, "b", 2, sd);
            assertWorth(results, "c", 0, sd);
            assertWorth(results, LearningTable.ALL, sd, sd);
            assertThat(Runs.exhibit(results, "The value of learning"))
                    .extracting(row -> row.get(2))
                    .containsExactly(LearningTable.ALL, "b", "a", "c");
        }
    }

    @Test
    void luckCountsInHindsightAndNotInWhatCanBeLearnt() throws Exception {
        double sd = Math.sqrt(21);
        try (SpooledResults results = Runs.of(LINEAR, LUCK)) {
            assertWorth(results, LearningTable.HINDSIGHT, sd, sd);
            assertWorth(results, LearningTable.ALL, Math.sqrt(5), sd);
            assertWorth(results, "b", 2, sd);
            assertWorth(results, "c", 0, sd);
        }
    }

    /** Acting costs ab, which neither tells anything about alone. E|ab| is 2/π. */
    @Test
    void parametersThatMatterOnlyTogetherAreWorthSomethingOnlyTogether() throws Exception {
        try (SpooledResults results = Runs.of(LINEAR, LUCK, "outcomes: {cost: acts * (a * b + final(luck) / 8)}")) {
            double sd = Math.sqrt(1.25);
            assertWorth(results, LearningTable.ALL, 1 / Math.PI / NORMAL_LOSS, sd);
            assertWorth(results, "a", 0, sd);
        }
    }

    @Test
    void anOutcomeThatIsBetterWhenHigherHasItsWorstTenthAtTheBottom() throws Exception {
        try (SpooledResults results = Runs.of(
                LINEAR, "{outcomes: {cost: acts * (a + 1)}, compare: {higher_is_better: [cost], regret: [cost]}}")) {
            // E max(0, −(a + 1)) = φ(1) − Φ(−1), and its sd is 0.2615.
            assertThat(number(results, "Regret", 0, "act", 2))
                    .isCloseTo(0.083315, within(4 * 0.2615 / Math.sqrt(DRAWS)));
            assertThat(number(results, "Regret", 0, "act", 5))
                    .isCloseTo(1 - TAIL, within(4 * TAIL_SD / Math.sqrt(DRAWS)));
            assertThat(worth(results, "a")).isCloseTo(0.083315, within(4 * 0.2615 / Math.sqrt(DRAWS)));
        }
    }

    @Test
    void aVariantInAnotherWorldIsLeftOut() throws Exception {
        try (SpooledResults results = Runs.of(LINEAR, """
                simulation: {replicates: 40}
                variants:
                  known: {parameters: {a: 3}}
                  wider: {parameters: {a: {sd: 2}}}
                  reseeded: {simulation: {seed: 2}}
                  vaccine: {parameters: {efficacy: {type: uniform, min: 0, max: 1}}, outcomes: {cost: 1 - 2 * efficacy}}
                """)) {
            List<Exhibit> tables = RobustnessReport.exhibits(results);

            assertThat(tables.get(0).rows())
                    .extracting(row -> row.get(0))
                    .containsExactlyInAnyOrder("wait", "act", "vaccine");
            assertThat(tables.get(0).note()).endsWith("another seed: known, wider, reseeded.");
            assertThat(tables.get(1).rows()).extracting(row -> row.get(2)).contains("efficacy");
        }
    }

    @Test
    void regretNeedsTwoVariantsThatShareTheirDraws() {
        assertThatThrownBy(() -> Runs.of(LINEAR, "{variants: {act: null}, compare: {regret: [cost]}}"))
                .hasMessageContaining("compare.regret: has no effect, because no two variants draw the same");
    }
}
