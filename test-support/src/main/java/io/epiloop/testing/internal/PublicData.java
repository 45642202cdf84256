package io.epiloop.testing.internal;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds public data files in ../shared, which the project may not include. A test that needs one is skipped if it is
 * absent.
 */
public final class PublicData {
    private PublicData() {}

    public static Path file(String name) {
        Path path = Path.of(System.getProperty("epiloop.root"))
                .resolveSibling("shared")
                .resolve(name);
        assumeTrue(Files.exists(path), "skipped, because ../shared/" + name + " is absent");
        return path;
    }

    /** The rows of a CSV file that has no quotes, by the names in its header. */
    public static List<Map<String, String>> rows(Path file) throws IOException {
        List<String> lines = Files.readAllLines(file).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList();
        List<String> names = List.of(lines.get(0).split(",", -1));
        return lines.stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .map(cells -> IntStream.range(0, Math.min(cells.length, names.size()))
                        .boxed()
                        .collect(Collectors.toMap(names::get, i -> cells[i])))
                .toList();
    }
}
