package io.epiloop.engine.internal.compartment.binomial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epiloop.engine.random.Binomial;
import io.epiloop.engine.random.Poisson;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The vector loops give the bits of the plain ones. */
class VectorStepKernelsTest {
    private static final int LANES = StepKernels.BLOCK;
    private static final int GRID = 1 << 23;

    private final StepKernels vector = StepKernels.choose(true);
    private final StepKernels plain = StepKernels.choose(false);
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void drawsOfEverySizeAreThoseOfThePlainPath() {
        assertThat(vector.width()).isGreaterThan(1);
        compareDraws(600);
    }

    @Test
    @Tag("long")
    void soAreTwentyMillionOfThem() {
        compareDraws(40_000);
    }

    @Test
    void soAreThoseInWhichFewOfAHugeCountStay() {
        double[] cells = new double[2 * LANES];
        for (double trials = 1e6; trials <= 1e15; trials *= 10) {
            for (int round = 0; round < 20; round++) {
                for (int lane = 0; lane < LANES; lane++) {
                    cells[lane] = trials - lane;
                    cells[LANES + lane] = 1 - Math.pow(10, random.nextDouble(0, 5)) / trials;
                }
                StepPlan.Draw[] block = {draw(0)};
                long[] keys = random.longs(LANES).toArray();
                assertThat(firings(vector, block, cells, keys)).isEqualTo(firings(plain, block, cells, keys));
            }
        }
    }

    private void compareDraws(int blocks) {
        double[] cells = new double[2 * LANES];
        for (int round = 0; round < blocks; round++) {
            boolean isPoisson = round % 5 == 0;
            double scale = Math.pow(10, random.nextDouble(-2, round % 2 == 0 ? 1.7 : 13));
            for (int lane = 0; lane < LANES; lane++) {
                double mean = scale * random.nextDouble(0.2, 2);
                double trials =
                        Math.floor(Math.min(1e15, 1 + 2 * mean * Math.exp(random.nextDouble(0, 1 + round % 20))));
                cells[lane] = lane % 50 == 0 ? 0 : trials;
                cells[LANES + lane] = isPoisson ? mean : lane % 3 < round % 3 ? 1 - mean / trials : mean / trials;
            }
            StepPlan.Draw[] block = {draw(isPoisson ? ColumnLayout.NONE : 0)};
            long[] keys = random.longs(LANES).toArray();
            double[] expected = firings(plain, block, cells, keys);
            double[] actual = firings(vector, block, cells, keys);
            assertThat(Arrays.mismatch(actual, expected)).as("block %d", round).isEqualTo(-1);
        }
    }

    /** Random numbers seldom fall beside a step of the distribution function, which is where single precision could err. */
    @Test
    void aDrawWithSlackIsRightBesideEveryStep() {
        QuantileBlock block = new QuantileBlock();
        int sure = 0;
        for (double mean = 0.01; mean < 1e10; mean *= mean > 3 && mean < 16 ? 1.07 : 3.1) {
            for (double p : new double[] {0, 1e-4, 0.1, 0.3, 0.5}) {
                double trials = Math.ceil(mean / p);
                double chance = mean / trials;
                double expected = p == 0 ? mean : trials * chance;
                DoubleUnaryOperator quantile =
                        u -> p == 0 ? Poisson.quantile(expected, u) : Binomial.quantile(trials, chance, u);
                Arrays.fill(block.means, (float) expected);
                Arrays.fill(block.chances, (float) chance);
                Arrays.fill(block.fractions, (float) (expected - Math.rint(expected)));
                for (int i = 0; i < LANES; i += 32) {
                    int step = stepNear(quantile, random.nextDouble(-10, 10));
                    for (int j = 0; j < 32; j++) {
                        int cell =
                                Math.max(0, Math.min(GRID - 1, j < 16 ? step - (1 << j) : step + (1 << (j - 16)) - 1));
                        block.uniforms[i + j] = (cell + 0.5f) / GRID;
                    }
                }
                block.invert(LANES);
                for (int i = 0; i < LANES; i++) {
                    if (block.slacks[i] > 0) {
                        double k = Math.rint(expected) + block.offsets[i];
                        double u = block.uniforms[i];
                        if (quantile.applyAsDouble(u - 0.499 / GRID) != k
                                || quantile.applyAsDouble(u + 0.499 / GRID) != k) {
                            throw new AssertionError("mean " + expected + ", p " + chance + ", u " + u + " gave " + k);
                        }
                        sure++;
                    }
                }
            }
        }
        assertThat(sure).isGreaterThan(30_000);
    }

    /** The first cell of the grid of leading bits in which the quantile is that of the given log-odds. */
    private static int stepNear(DoubleUnaryOperator quantile, double logOdds) {
        int high = (int) (GRID / (1 + Math.exp(-logOdds)));
        double k = quantile.applyAsDouble((high + 0.5) / GRID);
        int low = 0;
        while (high - low > 1) {
            int middle = (low + high) / 2;
            if (quantile.applyAsDouble((middle + 0.5) / GRID) < k) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    @Test
    void aChanceOrMeanThatMakesNoSenseIsFoundUnlessNobodyCouldLeave() {
        for (double bad : new double[] {-1e-60, -3, Double.NaN, Double.POSITIVE_INFINITY}) {
            for (double mean : new double[] {1, 100}) {
                double[] cells = new double[2 * LANES];
                Arrays.fill(cells, 0, LANES, 10 * mean);
                Arrays.fill(cells, LANES, 2 * LANES, 0.1);
                cells[3] = 0;
                cells[LANES + 3] = bad;
                cells[LANES + 21] = bad;
                for (StepKernels kernels : List.of(plain, vector)) {
                    kernels.startStep(new long[LANES], LANES);
                    assertThat(kernels.draw(new StepPlan.Draw[] {draw(0)}, cells, LANES, new double[LANES]))
                            .isEqualTo(21);
                    assertThat(kernels.draw(
                                    new StepPlan.Draw[] {draw(ColumnLayout.NONE)}, cells, LANES, new double[LANES]))
                            .isEqualTo(3);
                }
            }
        }
    }

    @Test
    void theChanceOfLeavingIsOneLessAnExponential() {
        double[] cells = new double[3 * LANES];
        Arrays.setAll(cells, i -> i < LANES ? Math.pow(1.1, i - 460) : 0.25);
        System.arraycopy(new double[] {0, -1e-300, Double.NaN, Double.POSITIVE_INFINITY, 1e300}, 0, cells, 0, 5);
        double[] copy = cells.clone();
        ColumnProgram.Chance chance = new ColumnProgram.Chance(0, LANES, 2 * LANES);
        plain.chance(chance, cells, LANES);
        vector.chance(chance, copy, LANES);

        assertThat(copy).isEqualTo(cells);
        assertThat(Arrays.copyOfRange(cells, 2 * LANES, 2 * LANES + 5))
                .isEqualTo(new double[] {0, Double.NaN, Double.NaN, Double.NaN, 1});
        for (int lane = 5; lane < LANES; lane++) {
            assertThat(cells[2 * LANES + lane]).isCloseTo(-Math.expm1(-cells[lane] / 4), withinPercentage(1e-13));
        }
    }

    private StepPlan.Draw draw(int trials) {
        return new StepPlan.Draw(random.nextLong(), trials, LANES, 0, 0, List.of(), List.of());
    }

    private static double[] firings(StepKernels kernels, StepPlan.Draw[] block, double[] cells, long[] keys) {
        double[] firings = new double[LANES];
        kernels.startStep(keys, LANES);
        assertThat(kernels.draw(block, cells, LANES, firings)).isEqualTo(-1);
        return firings;
    }
}
