package io.epiloop.analysis.internal.summary;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PackedRowsTest {
    private static List<double[]> sample(SeriesShape shape, int replicates, int days) {
        Random random = new Random(1);
        return Stream.generate(() -> shape.trajectory(days, random))
                .limit(replicates)
                .toList();
    }

    private static ByteString pack(List<double[]> trajectories) {
        int days = trajectories.get(0).length;
        TrajectoryPacker packer = new TrajectoryPacker(days);
        trajectories.forEach(each -> packer.add(Arrays.copyOf(each, TrajectoryPacker.paddedLength(days))));
        return packer.toByteString();
    }

    @ParameterizedTest
    @EnumSource
    void trajectoriesComeBackAsTheyWere(SeriesShape shape) {
        for (int days : new int[] {1, 15, 16, 17, 2600}) {
            List<double[]> sample = sample(shape, 3, days);
            assertThat(PackedTrajectory.allOf(pack(sample)).stream().map(PackedTrajectory::toArray))
                    .containsExactlyElementsOf(sample.stream()
                            .map(each -> Arrays.stream(each)
                                    .map(value -> value + 0.0)
                                    .toArray())
                            .toList());
        }
    }

    /** The reference counts each day's values in a sorted map. The sizes reach each way of sorting. */
    @ParameterizedTest
    @EnumSource
    void eachDayKeepsItsValuesThroughPackingSortingAndStoring(SeriesShape shape) {
        for (int replicates : new int[] {2, 23, 24, 200}) {
            List<double[]> sample = sample(shape, replicates, 110);
            List<ByteString> parts = List.of(pack(sample.subList(0, 1)), pack(sample.subList(1, replicates)));
            RowSource rows = new SortedRows(SortedRows.encode(new PackedRows(parts)), replicates);
            for (int day = 0; day < 110; day++) {
                Map<Double, Integer> expected = new TreeMap<>();
                for (double[] trajectory : sample) {
                    expected.merge(trajectory[day] + 0.0, 1, Integer::sum);
                }
                QuantileSummary row = rows.next();
                assertThat(row.values)
                        .isEqualTo(expected.keySet().stream()
                                .mapToDouble(value -> value)
                                .toArray());
                assertThat(row.weights)
                        .isEqualTo(expected.values().stream()
                                .mapToInt(weight -> weight)
                                .toArray());
            }
            assertThat(rows.next()).isNull();
        }
    }

    /**
     * A change of −1, 0 or 1 needs 2 bits, and a move among 51 places of the dictionary at most 7. A group's first two bytes add 1
     * bit a day. Sorted, 128 replicates have at most 51 values a day, of a byte each. Fractions take two,
     * and eight more for the few that the day before lacked.
     */
    @ParameterizedTest
    @CsvSource({"COUNT, 3.1, 4", "DORMANT, 0.1, 0.1", "FRACTION, 8.1, 8", "LEVER, 1, 0.1", "CONTINUOUS, 66, 73"})
    void aValueTakesFewBitsUnlessItIsContinuous(SeriesShape shape, double mostPackedBits, double mostSortedBits) {
        ByteString packed = pack(sample(shape, 128, 2000));
        assertThat(8.0 * packed.size() / (128 * 2000)).isLessThan(mostPackedBits);
        assertThat(8.0 * SortedRows.encode(new PackedRows(List.of(packed))).size() / (128 * 2000))
                .isLessThan(mostSortedBits);
    }

    /** The first row has 3, 3 and 5; the second has 0.5 three times. */
    @Test
    void rowsThatTheFirstReleaseStoredAreStillRead() {
        ByteString stored = ByteString.fromHex("0506020401" + "02000000000000e03f03");
        RowSource rows = new SortedRows(stored, 3);
        assertThat(PackedTrajectory.isPacked(stored)).isFalse();
        assertThat(rows.next().mean()).isEqualTo(11.0 / 3);
        assertThat(rows.next().quantile(0.5)).isEqualTo(0.5);
        assertThat(rows.next()).isNull();
    }
}
