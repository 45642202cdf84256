package io.epiloop.sbml;

import static io.epiloop.sbml.Documents.event;
import static io.epiloop.sbml.Documents.list;
import static io.epiloop.sbml.Documents.parameter;
import static io.epiloop.sbml.Documents.species;
import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.analysis.Bands;
import io.epiloop.testing.internal.PublicData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The 39 models of Evans, Gillespie and Wilkinson (Bioinformatics 24:285, 2008), by the rule of the SBML test suite: with
 * 10,000 replicates, Z within 3 and Y within 5 at every time. A correct simulator misses now and then, so a case fails only if
 * it misses on seed 1 and again on seed 2. Nineteen are the suite's own files. The others are written here from their
 * definitions, with moments from theory.
 */
@org.junit.jupiter.api.Tag("long")
class SbmlSuiteTest {
    private static final int N = 10_000;

    /** The mean and the variance at a time. */
    private interface Moments extends DoubleFunction<double[]> {}

    private static void assertPasses(String document, Map<String, Moments> expected) throws Exception {
        List<String> misses = misses(document, expected, 1);
        assertThat(misses.isEmpty() ? misses : misses(document, expected, 2))
                .as("after %s", misses)
                .isEmpty();
    }

    private static List<String> misses(String document, Map<String, Moments> expected, int seed) throws Exception {
        Map<String, Bands> found = Documents.simulate(
                Documents.imported(document).patched("simulation: {replicates: " + N + ", seed: " + seed + "}"));
        List<String> misses = new ArrayList<>();
        expected.forEach((name, moments) -> IntStream.rangeClosed(0, 50).forEach(day -> {
            double[] truth = moments.apply(day);
            double gap = found.get(name).get("mean")[day] - truth[0];
            double z = gap * Math.sqrt(N / truth[1]);
            double y = Math.sqrt(N / 2.0)
                    * (((N - 1) * Math.pow(found.get(name).get("sd")[day], 2) / N + gap * gap) / truth[1] - 1);
            if (truth[1] == 0 ? gap != 0 : !(Math.abs(z) < 3 && Math.abs(y) < 5)) {
                misses.add(String.format(Locale.ROOT, "%s at %d: Z %.1f, Y %.1f", name, day, z, y));
            }
        }));
        return misses;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 8, 10, 12, 17, 19, 20, 22, 24, 28, 30, 33, 34, 37})
    void theSuitesFilesPassInBothLevels(int number) throws Exception {
        String stem = PublicData.file("data/sbml")
                .resolve("%1$05d/%1$05d".formatted(number))
                .toString();
        List<Map<String, String>> rows = PublicData.rows(Path.of(stem + "-results.csv"));
        Map<String, Moments> expected = new TreeMap<>();
        rows.get(0).keySet().stream()
                .filter(column -> column.endsWith("-mean"))
                .map(column -> column.replace("-mean", ""))
                .forEach(name -> expected.put(name, day -> new double[] {
                    Double.parseDouble(rows.get((int) day).get(name + "-mean")),
                    Math.pow(Double.parseDouble(rows.get((int) day).get(name + "-sd")), 2)
                }));

        assertThat(expected).isNotEmpty();
        for (String level : List.of("l2v4", "l3v2")) {
            assertPasses(Files.readString(Path.of(stem + "-sbml-" + level + ".xml")), expected);
        }
    }

    /** A linear birth and death process from 100, whose rates are 0.1 and 0.11 times the pace. */
    @ParameterizedTest
    @CsvSource({
        "7, 1, true, (times 0.1 X), (times 0.11 X), 1",
        "9, 2, true, (times 0.1 X), (times 0.11 X), 1",
        "11, 2, false, (times 0.1 X), (times 0.11 X), 0.5",
        "13, 1, true, (times 0.2 X 0.5), (times 0.11 X), 1",
        "14, 1, true, (divide (divide (times 0.1 X) 2) 0.5), (times 0.11 X), 1",
        "15, 1, true, (divide (times 0.1 (divide X 2)) 0.5), (times 0.11 X), 1",
        "16, 1, true, (divide (times 0.1 X) (divide 2 2)), (times 0.11 X), 1",
        "18, 0.5, true, (times Cell 0.1 X), (times Cell 0.11 X), 0.5"
    })
    void birthAndDeath(int number, double size, boolean amounts, String birth, String death, double pace)
            throws Exception {
        Map<String, Moments> expected = new TreeMap<>(Map.of("X", day -> {
            double left = Math.exp(-0.01 * pace * day);
            return new double[] {100 * left, 100 * 21 * left * (1 - left)};
        }));
        if (number == 7) {
            // With u = exp(−t/100): Cov(X, Sink) = 1100 u (0.2 t − 21 (1 − u)), and Var(Sink) is the integral of 0.22
            // Cov + 0.11 E X.
            expected.put("Sink", day -> {
                double u = Math.exp(-0.01 * day);
                return new double[] {
                    1100 * (1 - u), 1100 * (1 - u) + 242 * (2000 * (1 - u - 0.01 * day * u) - 1050 * (1 - u) * (1 - u))
                };
            });
        }
        for (Documents sbml : List.of(new Documents(2), new Documents(3))) {
            assertPasses(
                    sbml.model(
                            size,
                            list(
                                    "Species",
                                    species("X", 100, "hasOnlySubstanceUnits='" + amounts + "'"),
                                    species("Sink", 0, "")),
                            list(
                                    "Reactions",
                                    sbml.reaction("Birth", "X", "2 X", birth),
                                    sbml.reaction("Death", "X", number == 7 ? "Sink" : "", death))),
                    expected);
        }
    }

    /** Arrivals come in batches and die one by one. The rates are local parameters that hide a global one. */
    @ParameterizedTest
    @CsvSource({
        "21, 10, 1, 0.1",
        "23, 1000, 1, 0.1",
        "25, 10, 1, 0.1",
        "26, 10, 1, 0.1",
        "27, 1, 1, 0.1",
        "29, 1, 1, 0.1",
        "38, 1, 10, 0.4",
        "39, 1, 100, 4"
    })
    void immigrationAndDeath(int number, double alpha, int batch, double mu) throws Exception {
        Moments living = day -> {
            boolean reset = number == 29 && day > 22.5;
            double left = Math.exp(-mu * (reset ? day - 22.5 : day));
            double mean = alpha * batch * (1 - left) / mu;
            return new double[] {
                mean + (reset ? 20 * left : 0),
                mean + alpha * batch * (batch - 1) * (1 - left * left) / (2 * mu) + (reset ? 20 * left * (1 - left) : 0)
            };
        };
        Moments dead = day -> number == 25
                ? new double[] {alpha * day - living.apply(day)[0], alpha * day - living.apply(day)[0]}
                : new double[2];
        for (Documents sbml : List.of(new Documents(2), new Documents(3))) {
            assertPasses(
                    sbml.model(
                            1,
                            list(
                                    "Species",
                                    species("X", 0, ""),
                                    species("Source", 0, "boundaryCondition='true'"),
                                    species("Sink", 0, number == 25 ? "" : "boundaryCondition='true' constant='true'")),
                            list("Parameters", parameter("k", 2)),
                            list(
                                    "Reactions",
                                    sbml.reaction("Immigration", "Source", batch + " X", "k", parameter("k", alpha)),
                                    sbml.reaction("Death", "X", "Sink", "(times k X)", parameter("k", mu))),
                            number == 29 ? list("Events", event("(geq TIME 22.5)", "X", "20")) : ""),
                    Map.of("X", living, "Sink", dead, "Source", day -> new double[2]));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "31, 1000, 0.0002, 0.004, P",
        "32, 100, 0.001, 0.01, P",
        "35, 100, 0.001, 0.01, (minus 100 (times 2 P2))",
        "36, 100, 0.001, 0.01, (plus 100 (times (minus 2) P2))"
    })
    void dimerisation(int number, int start, double k1, double k2, String free) throws Exception {
        double[][] dimers = masterEquation(start, k1, k2);
        Moments pairs = day -> dimers[(int) (number == 32 && day >= 25 ? day - 25 : day)];
        String monomers = free.equals("P") ? "2 P" : "";
        for (Documents sbml : List.of(new Documents(2), new Documents(3))) {
            assertPasses(
                    sbml.model(
                            1,
                            list("Species", species("P", start, ""), species("P2", 0, "")),
                            list("Parameters", parameter("k1", k1), parameter("k2", k2)),
                            list(
                                    "Reactions",
                                    sbml.reaction(
                                            "Join",
                                            monomers,
                                            "P2",
                                            "(divide (times k1 " + free + " (minus " + free + " 1)) 2)"),
                                    sbml.reaction("Part", "P2", monomers, "(times k2 P2)")),
                            number == 32 ? list("Events", event("(geq TIME 25)", "P", "100", "P2", "0")) : ""),
                    Map.of("P2", pairs));
        }
    }

    /** The moments of the number of dimers on each day, by the Taylor series of the generator over short steps. */
    private static double[][] masterEquation(int start, double k1, double k2) {
        double[] chances = new double[start / 2 + 1];
        chances[0] = 1;
        IntToDoubleFunction up = n -> k1 * (start - 2 * n) * (start - 2 * n - 1) / 2;
        double[][] moments = new double[51][];
        for (int step = 0; step <= 50 * 200; step++) {
            if (step % 200 == 0) {
                double mean = IntStream.range(0, chances.length)
                        .mapToDouble(n -> n * chances[n])
                        .sum();
                moments[step / 200] = new double[] {
                    mean,
                    IntStream.range(0, chances.length)
                            .mapToDouble(n -> (n - mean) * (n - mean) * chances[n])
                            .sum()
                };
            }
            double[] term = chances.clone();
            for (int order = 1; order <= 10; order++) {
                double[] last = term;
                double scale = 1.0 / 200 / order;
                term = IntStream.range(0, last.length)
                        .mapToDouble(n -> scale
                                * ((n > 0 ? up.applyAsDouble(n - 1) * last[n - 1] : 0)
                                        + (n + 1 < last.length ? k2 * (n + 1) * last[n + 1] : 0)
                                        - (up.applyAsDouble(n) + k2 * n) * last[n]))
                        .toArray();
                for (int n = 0; n < chances.length; n++) {
                    chances[n] += term[n];
                }
            }
        }
        return moments;
    }
}
