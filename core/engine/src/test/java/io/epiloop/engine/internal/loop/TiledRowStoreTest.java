package io.epiloop.engine.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TiledRowStoreTest {
    private static final int COLUMNS = 70;
    private static final int REPLICATES = 3;
    private static final int ROWS = 5;
    private static final double[] RARE = {0.1, -0.0, 0x1p21 + 1, Double.NaN, Double.MIN_VALUE};

    /** Rows are written twice, as when a replicate starts over, so a count must also replace a value with lower bits. */
    @Test
    void itHoldsWhatThePlainStoreHolds() {
        RowStore tiled = new TiledRowStore(COLUMNS, REPLICATES, ROWS);
        RowStore plain = new ColumnRowStore(COLUMNS, REPLICATES, ROWS);
        Random random = new Random(1);
        for (int i = 0; i < 2 * REPLICATES * ROWS; i++) {
            double[] values = new double[COLUMNS];
            Arrays.setAll(
                    values,
                    column -> column >= 48 && random.nextInt(16) == 0
                            ? RARE[random.nextInt(RARE.length)]
                            : random.nextInt(1000));
            for (RowStore store : List.of(tiled, plain)) {
                store.setRow(i / ROWS % REPLICATES, i % ROWS, values);
                store.set(i, i % ROWS, 1, i % 9 == 0 ? 0.3 : i);
            }
        }

        for (int column = 0; column < COLUMNS; column++) {
            double[][] read = new double[2][ROWS];
            for (int position = 0; position < REPLICATES; position++) {
                tiled.along(column, position, read[0]);
                plain.along(column, position, read[1]);
                assertThat(read[0]).isEqualTo(read[1]);
                assertThat((Double) tiled.get(column, 3, position)).isEqualTo((Double) read[1][3]);
            }
            read = new double[2][REPLICATES - 1];
            tiled.across(column, 2, 1, read[0]);
            plain.across(column, 2, 1, read[1]);
            assertThat(read[0]).isEqualTo(read[1]);
        }
    }
}
