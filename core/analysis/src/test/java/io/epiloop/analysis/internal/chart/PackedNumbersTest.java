package io.epiloop.analysis.internal.chart;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackedNumbersTest {
    private static final String ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

    /** A plain reader, written from the description of the format. */
    static double[] unpack(String text, int digits) {
        Deque<Long> numbers = new ArrayDeque<>();
        long number = 0;
        int shift = 0;
        for (int i = 0; i < text.length(); i++) {
            int digit = ALPHABET.indexOf(text.charAt(i));
            number += (long) (digit % 32) << shift;
            shift += 5;
            if (digit < 32) {
                numbers.add(number);
                number = 0;
                shift = 0;
            }
        }
        long unit = signed(numbers.remove());
        long limit = BigDecimal.TEN.pow(digits).longValueExact();
        DoubleStream.Builder values = DoubleStream.builder();
        for (long rank = 0; !numbers.isEmpty(); ) {
            long token = numbers.remove();
            rank += token > 1 ? signed(token - 1) : 0;
            long mantissa = Math.abs(rank);
            long exponent = unit;
            for (; mantissa >= limit; exponent++) {
                mantissa -= limit / 10 * 9;
            }
            double value = token == 0 ? Double.NaN : Double.parseDouble(Long.signum(rank) * mantissa + "e" + exponent);
            for (long times = token == 1 ? numbers.remove() : 1; times > 0; times--) {
                values.add(value);
            }
        }
        return values.build().toArray();
    }

    private static long signed(long zigzag) {
        return zigzag % 2 == 0 ? zigzag / 2 : -(zigzag + 1) / 2;
    }

    private static String pack(int digits, double... values) {
        StringBuilder text = new StringBuilder();
        PackedNumbers.append(text, values, digits);
        return text.toString();
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 6})
    void everyValueComesBackCorrectlyRounded(int digits) {
        SplittableRandom random = new SplittableRandom(1);
        for (int powers : new int[] {1, 5, 290}) {
            double[] values = DoubleStream.generate(
                            () -> random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-powers, powers)))
                    .limit(2000)
                    .toArray();
            assertThat(unpack(pack(digits, values), digits))
                    .containsExactly(Arrays.stream(values)
                            .map(value -> new BigDecimal(value)
                                    .round(new MathContext(digits))
                                    .doubleValue())
                            .toArray());
        }
    }

    @Test
    void zerosRepeatsCarriesAndValuesThatAreNotFiniteKeepTheirPlaces() {
        double nan = Double.NaN;
        String text = pack(3, 0, 0, nan, 0, 999, 999.6, 1000, 1 / 0.0, 1000, 1014, -5, -5, 1e-320, 1e308);
        assertThat(unpack(text, 3)).containsExactly(0, 0, nan, 0, 999, 1000, 1000, nan, 1000, 1010, -5, -5, 0, 1e308);
    }

    @Test
    void aSlowCountTakesACharacterADayAndAStillOneAlmostNone() {
        assertThat(pack(3, DoubleStream.iterate(1, n -> n + 1).limit(365).toArray()))
                .hasSize(1 + 365);
        assertThat(pack(3, new double[1826])).hasSize(5);
    }
}
