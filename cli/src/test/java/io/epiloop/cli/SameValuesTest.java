package io.epiloop.cli;

import static io.epiloop.cli.WaysOfSaving.prefixed;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Random tables, each saved plainly and then in random other ways, must give the same bytes from the commands. */
class SameValuesTest {
    private static final int TABLES = 3;
    private static final int WAYS = 12;

    private final Random random = new Random(20_200_315);
    private final WaysOfSaving ways = new WaysOfSaving(random);
    private int files;

    @TempDir
    Path folder;

    private static <T> List<T> list(int size, IntFunction<T> item) {
        return IntStream.range(0, size).mapToObj(item).toList();
    }

    private static String csv(List<Object> header, List<List<Object>> rows) {
        return prefixed(header, rows).stream()
                .map(row -> ((List<?>) row).stream().map(String::valueOf).collect(Collectors.joining(",", "", "\n")))
                .collect(Collectors.joining());
    }

    private static BigDecimal sum(List<?> cells) {
        return cells.stream().map(BigDecimal.class::cast).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    private BigDecimal fraction() {
        return BigDecimal.valueOf(1 + random.nextInt(9999), 4);
    }

    private String run(Callable<Integer> command, List<String> outputs, String... arguments) throws Exception {
        Path out = folder.resolve("out" + files);
        List<String> all = new ArrayList<>(List.of(arguments));
        all.addAll(List.of("--out", out.toString()));
        CommandLine.populateCommand(command, all.toArray(String[]::new)).call();
        StringBuilder text = new StringBuilder();
        for (String name : outputs) {
            text.append(Files.readString(out.resolve(name)));
        }
        return text.toString();
    }

    /** Under a new name each time. */
    private Path saved(byte[] file) throws IOException {
        return Files.write(folder.resolve("data" + ++files), file);
    }

    private String simulate(String scenario, byte[] file) throws Exception {
        Path yaml = Files.writeString(
                folder.resolve("s.yaml"),
                "version: 1\n"
                        + scenario.replace("FILE", saved(file).getFileName().toString()));
        return run(new SimulateCommand(), List.of("outcomes.csv", "series.csv"), yaml.toString(), "--seed=1");
    }

    private void assertAlike(String scenario, String plain, Callable<byte[]> anotherWay) throws Exception {
        String expected = simulate(scenario, plain.getBytes(StandardCharsets.UTF_8));
        for (int way = 0; way < WAYS; way++) {
            assertThat(simulate(scenario, anotherWay.call()))
                    .as("file %d", files)
                    .isEqualTo(expected);
        }
    }

    @Test
    void draws() throws Exception {
        for (int table = 0; table < TABLES; table++) {
            List<List<Object>> rows = list(6 + random.nextInt(30), i -> List.of(fraction(), fraction()));
            assertAlike(
                    """
                    parameters: {beta: {type: file, path: FILE}, gamma: {type: file, path: FILE}}
                    model:
                      compartments: {S: 50, I: 5}
                      transitions: {infection: S -> I @ beta * S * I / 55, recovery: I -> @ gamma * I}
                    outcomes: {spared: final(S)}
                    simulation: {days: 5, replicates: 10}
                    """,
                    csv(List.of("beta", "gamma"), rows),
                    () -> random.nextBoolean()
                            ? ways.table(List.of("beta", "gamma"), rows)
                            : ways.table(
                                    List.of("gamma", "deviance", "beta"),
                                    list(
                                            rows.size(),
                                            i -> List.of(
                                                    rows.get(i).get(1),
                                                    fraction(),
                                                    rows.get(i).get(0)))));
        }
    }

    @Test
    void strata() throws Exception {
        for (int table = 0; table < TABLES; table++) {
            int size = 3 + random.nextInt(4);
            List<String> labels = list(size, i -> "a" + 5 * i + "_" + (5 * i + 4));
            List<List<Object>> matrix =
                    list(size, i -> list(size, j -> i != j && random.nextInt(4) == 0 ? BigDecimal.ZERO : fraction()));
            String scenario = "strata: {age: " + labels + "}\nsimulation: {days: 1, method: ode}\n";
            assertAlike(
                    scenario
                            + "parameters: {C.age.age2: {path: FILE}}\nmodel: {compartments: {X.age.age2: C.age.age2}}",
                    csv(matrix.get(0), matrix.subList(1, size)),
                    () -> matrix(matrix));
            assertAlike(
                    scenario + "parameters: {N.age: {path: FILE}}\nmodel: {compartments: {X.age: N.age}}",
                    csv(List.of("n"), list(size, i -> List.of(matrix.get(i).get(i)))),
                    () -> {
                        List<String> ages = ages(size);
                        List<List<Object>> rows = ways.shuffled(list(
                                size, i -> List.of(ages.get(i), matrix.get(i).get(i))));
                        if (random.nextBoolean()) {
                            rows.add(List.of(
                                    "Razem", sum(list(size, i -> matrix.get(i).get(i)))));
                        }
                        return ways.table(List.of("age", "share"), rows);
                    });
        }
    }

    private List<String> ages(int size) {
        String form = ways.oneOf(List.of("%d-%d", "%02d-%02d", "%d to %d years", "a%d_%d"));
        return list(size, i -> String.format(Locale.ROOT, form, 5 * i, 5 * i + 4));
    }

    private byte[] matrix(List<List<Object>> matrix) throws IOException {
        int size = matrix.size();
        List<String> ages = ages(size);
        List<int[]> filled = ways.shuffled(list(size * size, at -> new int[] {at / size, at % size}).stream()
                .filter(at -> ((BigDecimal) matrix.get(at[0]).get(at[1])).signum() > 0)
                .toList());
        List<Integer> order = ways.shuffled(list(size, i -> i));
        List<List<Object>> rows = new ArrayList<>();
        for (int i : ways.shuffled(order)) {
            rows.add(prefixed(
                    ages.get(i),
                    prefixed(
                            sum(matrix.get(i)),
                            order.stream().map(matrix.get(i)::get).toList())));
        }
        return switch (random.nextInt(4)) {
            case 0 -> ways.encoded(csv(matrix.get(0), matrix.subList(1, size)).replace(",", "  "));
            case 1 ->
                ways.encoded("%%MatrixMarket matrix coordinate real general\n"
                        + csv(
                                        List.of(size, size, filled.size()),
                                        filled.stream()
                                                .map(at -> List.of(
                                                        at[0] + 1,
                                                        at[1] + 1,
                                                        matrix.get(at[0]).get(at[1])))
                                                .toList())
                                .replace(',', ' '));
            case 2 ->
                ways.table(
                        List.of("to", "from", "contacts"),
                        filled.stream()
                                .map(at -> List.of(
                                        ages.get(at[1]),
                                        ages.get(at[0]),
                                        matrix.get(at[0]).get(at[1])))
                                .toList());
            default ->
                ways.table(
                        prefixed(
                                "group",
                                prefixed(
                                        "Yhteensä",
                                        order.stream().map(ages::get).toList())),
                        rows);
        };
    }

    @Test
    void graphs() throws Exception {
        for (int table = 0; table < TABLES; table++) {
            int people = 12 + random.nextInt(20);
            // A ring, so that every format names everybody, and chords.
            List<List<Object>> edges = list(
                    2 * people,
                    i -> List.of(
                            BigDecimal.valueOf(1 + i % people),
                            BigDecimal.valueOf(1 + (i + (i < people ? 1 : 2 + random.nextInt(3))) % people),
                            fraction()));
            assertAlike("""
                    model:
                      type: network
                      graph: {type: file, path: FILE}
                      contacts_per_day: 3
                      transmission: 0.3
                      latent: {type: fixed, mean: 1}
                      infectious: {type: exponential, mean: 3}
                      initial_infectious: 2
                    outcomes: {spared: final(S)}
                    simulation: {days: 12, replicates: 10}
                    """, csv(List.of("source", "target", "weight"), edges), () -> graph(people, edges));
        }
    }

    private byte[] graph(int people, List<List<Object>> edges) throws IOException {
        List<List<Object>> rows = ways.shuffled(edges).stream()
                .map(edge -> random.nextBoolean() ? edge : List.of(edge.get(1), edge.get(0), edge.get(2)))
                .toList();
        String nodes = String.join("\n", ways.shuffled(list(people, i -> "<node id='" + (i + 1) + "'/>")));
        String lines = csv(List.of(), rows).strip();
        return switch (random.nextInt(6)) {
            case 0 ->
                ways.encoded("%%MatrixMarket matrix coordinate real general\n" + people + " " + people + " "
                        + rows.size() + "\n" + lines.replace(',', ' '));
            case 1 ->
                ways.encoded("<graphml><key id='w' for='edge' attr.name='weight'/><graph>" + nodes
                        + lines.replaceAll(
                                "(.*),(.*),(.*)", "<edge source='$1' target='$2'><data key='w'>$3</data></edge>")
                        + "</graph></graphml>");
            case 2 ->
                ways.encoded("<gexf><graph><nodes>" + nodes + "</nodes><edges>"
                        + lines.replaceAll("(.*),(.*),(.*)", "<edge source='$1' target='$2' weight='$3'/>")
                        + "</edges></graph></gexf>");
            case 3 -> ways.encoded(lines.replace(',', ' '));
            default -> ways.table(List.of("From", "To", "Weight"), rows);
        };
    }

    @Test
    void datedSeries() throws Exception {
        for (int table = 0; table < TABLES; table++) {
            List<LocalDate> dates = list(70, LocalDate.of(2020, 3, 1 + random.nextInt(28))::plusDays);
            List<List<BigDecimal>> parts =
                    list(2, part -> list(70, day -> BigDecimal.valueOf(20 + random.nextInt(40))));
            List<BigDecimal> nation =
                    list(70, day -> parts.get(0).get(day).add(parts.get(1).get(day)));
            List<List<Object>> plain = list(70, day -> List.of(dates.get(day), nation.get(day)));
            String expected = infer(csv(List.of("date", "deaths"), plain).getBytes(StandardCharsets.UTF_8));
            for (int way = 0; way < WAYS; way++) {
                List<List<Object>> rows = new ArrayList<>();
                List<String> names = List.of("Nord", "Syd", "Hele landet").subList(0, 2 + random.nextInt(2));
                for (int i = 0; i < names.size(); i++) {
                    rows.add(prefixed(names.get(i), i < 2 ? parts.get(i) : nation));
                }
                List<List<Object>> tall = ways.shuffled(list(
                        70 * rows.size(),
                        at -> List.of(
                                rows.get(at / 70).get(0),
                                dates.get(at % 70),
                                rows.get(at / 70).get(1 + at % 70))));
                List<List<Object>> totalled = ways.shuffled(plain);
                totalled.add(List.of("I alt", sum(nation)));
                byte[] file = switch (random.nextInt(3)) {
                    case 0 -> ways.table(prefixed("land", dates), ways.shuffled(rows));
                    case 1 -> ways.table(List.of("land", "date", "deaths"), tall);
                    default -> ways.table(List.of("Dato", "Døde"), totalled);
                };
                assertThat(infer(file)).as("file %d", files).isEqualTo(expected);
            }
        }
    }

    private String infer(byte[] file) throws Exception {
        return run(
                new InferCommand(),
                List.of("inferred.csv", "scenario.yaml"),
                saved(file).toString(),
                "--population=1e8",
                "--sum");
    }
}
