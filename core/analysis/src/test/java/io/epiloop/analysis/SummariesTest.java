package io.epiloop.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.internal.summary.SampleSorter;
import io.epiloop.protocol.SeriesSummary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SummariesTest {
    private static double[] values(int count) {
        Random random = new Random(1);
        return DoubleStream.generate(() -> 99_000 + 50 * random.nextGaussian())
                .limit(count)
                .toArray();
    }

    private static Bands summarise(double[] values, int batchSize, long orderSeed) {
        List<Span> nodes = new ArrayList<>();
        for (int first = 0; first < values.length; first += batchSize) {
            nodes.addAll(new Span(first, Math.min(batchSize, values.length - first)).nodes());
        }
        Collections.shuffle(nodes, new Random(orderSeed));
        List<SeriesSummary> held = new ArrayList<>();
        for (Span node : nodes) {
            Summaries.add(
                    held,
                    Summaries.encode(
                            0,
                            node,
                            row -> row > 0
                                    ? null
                                    : Summaries.of(
                                            node,
                                            new SampleSorter(),
                                            part -> Arrays.copyOfRange(values, part.first(), part.end()))));
        }
        return Summaries.bands(held);
    }

    @Test
    void fewReplicatesGiveTheTextbookStatistics() {
        assertThat(summarise(new double[] {9, 1, 3, 3, 4}, 2, 1).columns().stream()
                        .mapToDouble(column -> column[0])
                        .toArray())
                .containsExactly(new double[] {4, 3, 1.2, 3, 3, 4, 8.5, 1}, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 511, 512, 1025, 7777})
    void batchSizeAndOrderOfArrivalChangeNoBit(int count) {
        double[] values = values(count);
        Object[] expected = summarise(values, count, 0).columns().toArray();
        for (int batchSize : new int[] {16, 100, 512, 2048}) {
            assertThat(summarise(values, batchSize, batchSize).columns().toArray())
                    .isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aNarrowBandFarFromZeroIsRightInRank(boolean sorted) {
        double[] values = values(300_001);
        if (sorted) {
            Arrays.sort(values);
        }
        Bands bands = summarise(values, 4096, 1);
        Map.of("q025", 0.025, "q25", 0.25, "q50", 0.5, "q75", 0.75, "q975", 0.975)
                .forEach((name, rank) -> {
                    double edge = bands.get(name)[0];
                    assertThat((double) Arrays.stream(values)
                                            .filter(value -> value <= edge)
                                            .count()
                                    / values.length)
                            .isCloseTo(rank, within(0.01));
                });
        double mean = Arrays.stream(values).average().orElseThrow();
        assertThat(bands.get("mean")[0]).isCloseTo(mean, within(1e-8));
        assertThat(bands.get("sd")[0])
                .isCloseTo(
                        Math.sqrt(Arrays.stream(values)
                                        .map(value -> (value - mean) * (value - mean))
                                        .sum()
                                / (values.length - 1)),
                        within(1e-8));
    }
}
