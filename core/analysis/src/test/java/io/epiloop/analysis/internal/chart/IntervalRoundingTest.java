package io.epiloop.analysis.internal.chart;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.analysis.OutcomeTable;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntervalRoundingTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "92.71|92.12 to 93.3|77 to 108.25         |92.7|92.1 to 93.3|77 to 108.3",
                "4.1|3.977 to 4.223|1 to 8                |4.10|3.98 to 4.22|1 to 8",
                "12345|11987 to 12703|3.25 to 24681       |12300|12000 to 12700|3.3 to 24700",
                "-12.08|-13.02 to -11.14|-20 to 0         |-12.1|-13.0 to -11.1|-20 to 0",
                "0|0 to 0.00762434|(a probability)        |0|0 to 0.008|(a probability)",
                "4.004|0.004 to 8.004|0 to 9              |4|0.004 to 8|0 to 9",
                "3.127e-12|2.613e-12 to 3.641e-12|0 to 0  |3.1e-12|2.6e-12 to 3.6e-12|0 to 0",
                "1234568|1234567 to 1234568|1 to 2        |1234568|1234567 to 1234568|1 to 2",
                "1.23456|1.23456 to 1.23456|1.23456 to 2  |1.23456|1.23456 to 1.23456|1.23456 to 2",
                "1.23456|n/a (all equal)|1 to 2           |1.23456|n/a (all equal)|1 to 2",
                "Inf|-Inf to Inf|1 to Inf                 |Inf|-Inf to Inf|1 to Inf"
            })
    void anEstimateKeepsTheDigitsThatItsIntervalSupports(
            String mean, String interval, String range, String newMean, String newInterval, String newRange) {
        assertThat(IntervalRounding.row(OutcomeTable.HEADINGS, List.of("1.23456", "x", mean, interval, range)))
                .containsExactly("1.23456", "x", newMean, newInterval, newRange);
    }
}
