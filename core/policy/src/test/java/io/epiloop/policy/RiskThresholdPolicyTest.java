package io.epiloop.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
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

    /** Equation 6 from the total cost itself, where R also follows the free people to the power of the protection. */
    @ParameterizedTest
    @CsvSource({"0.3, 0", "0.8, 0", "0.3, 3", "1, 3"})
    void withProtectionItStillBreaksEven(double protection, double cubic) {
        DoubleUnaryOperator cost = x -> x + cubic * x * x * x;
        DoubleBinaryOperator total = (infectious, others) -> {
            double free = 989_000 - infectious - others;
            double activity = 5.0 / 12 * 3300 / (3300 - infectious) * Math.pow(1 - others / 989_000, -protection);
            return cost.applyAsDouble(1) * (1e6 - free) + cost.applyAsDouble(1 - activity) * free;
        };
        double sixth = (total.applyAsDouble(0, 0) - total.applyAsDouble(0, 1))
                / (total.applyAsDouble(1, 0) - total.applyAsDouble(0, 1));
        String keys = ", protection: " + protection + (cubic > 0 ? ", distancing: D, cost: x + 3 * x^3" : "");

        assertThat(threshold(keys, 3300, 1e6, 7.0 / 12)).isCloseTo(sixth, within(1e-5 * sixth));
    }

    @Test
    void fullProtectionAndALinearCostGiveExactlyZero() {
        for (double population : new double[] {2e4, 1e6, 3e8, 1e10}) {
            for (double distancing : new double[] {1e-9, 0.1, 0.5, 0.97, 1}) {
                assertThat(threshold(", protection: 1, distancing: D", 3300, population, distancing))
                        .isZero();
            }
            assertThat(threshold(", protection: 1", 3300, population, 1)).isZero();
        }
        assertThat(threshold(", protection: 1, relative_cost: 2", 3300, 1e6, 1))
                .as("half of a doubled cost is left")
                .isCloseTo(3299.0 / (988_999 - 3299), within(1e-12));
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
                assertThat(threshold(", distancing: D, cost: x + x^2, protection: 0.7", infectious, 2e4, distancing))
                        .isBetween(0.0, 1.0);
            }
        }
    }
}
