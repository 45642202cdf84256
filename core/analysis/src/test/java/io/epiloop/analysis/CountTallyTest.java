package io.epiloop.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.analysis.internal.summary.CountTally;
import io.epiloop.analysis.internal.summary.QuantileSummary;
import io.epiloop.analysis.internal.summary.SampleSorter;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CountTallyTest {
    private final CountTally tally = new CountTally();

    @ParameterizedTest
    @CsvSource({"1024, 0, 1", "1024, -5, 9", "2048, 1000000, 300", "4096, 17, 512"})
    void aTallyHasTheBitsOfSortedAndMergedBlocks(int count, int least, int range) {
        Span node = new Span(count, count);
        double[] values =
                new Random(1).ints(count, least, least + range).asDoubleStream().toArray();
        QuantileSummary merged = Summaries.of(
                node, new SampleSorter(), leaf -> Arrays.copyOfRange(values, leaf.first() - count, leaf.end() - count));

        // The second call finds what the first left behind.
        for (int call = 0; call < 2; call++) {
            QuantileSummary tallied = tally.summarise(values);
            assertThat(Summaries.encode(0, node, row -> row == 0 ? tallied : null))
                    .isEqualTo(Summaries.encode(0, node, row -> row == 0 ? merged : null));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, Double.NaN, 1e10, 5000})
    void itDeclinesValuesThatAreNotWholeOrLieFarApart(double odd) {
        double[] values = new double[1024];
        values[700] = odd;
        assertThat(tally.summarise(values)).isNull();
    }

    @Test
    void itDeclinesMoreValuesThanANodeKeeps() {
        assertThat(tally.summarise(
                        IntStream.range(0, 1024).mapToDouble(i -> i % 513).toArray()))
                .isNull();
    }
}
