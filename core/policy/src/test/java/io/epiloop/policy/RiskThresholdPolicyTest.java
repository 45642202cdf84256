package io.epiloop.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RiskThresholdPolicyTest {
    private static double threshold(String keys, double infectious, double population, double distancing) {
        return new PolicyDriver("type: risk_threshold, lever: u, infectious: A, population: B, quarantined: C" + keys)
                .see(infectious, population, 11_000, distancing)
                .getLevers(0);
    }

    /** A million people; 5,500 are infectious, 2,200 of them and 8,800 others are in quarantine, and distancing is 7/12. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                               | 0.003335695992
            , distancing: D                                  | 0.003335695992
            , distancing: D, cost: (x + 3 * x^3) / 4         | 0.00556040082
            , relative_cost: 6, relative_danger: 2           | 0.010007087976
            """)
    void theThresholdIsThatOfEquationsSevenAndEighteen(String keys, double expected) {
        assertThat(threshold(keys, 3300, 1e6, 7.0 / 12)).isCloseTo(expected, within(1e-11));
    }

    @Test
    void theThresholdHasAValueInEveryState() {
        assertThat(threshold(", distancing: D", 3300, 1e6, 0)).isEqualTo(1);
        assertThat(threshold(", distancing: D, otherwise: 0.2", 3300, 1e6, 0)).isEqualTo(0.2);
        assertThat(threshold("", 3300, 5e5, 1)).as("the immune are exempt").isCloseTo(3299.0 / 488_999, within(1e-12));
        for (double infectious : new double[] {0, 1, 1.5, 1e6}) {
            for (double distancing : new double[] {1e-9, 0.5, 1}) {
                assertThat(threshold(", distancing: D, cost: x + x^2", infectious, 2e4, distancing))
                        .isBetween(0.0, 1.0);
            }
        }
    }
}
