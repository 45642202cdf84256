package io.epiloop.cli;

import io.epiloop.cli.internal.terminal.Terminal;
import io.epiloop.examples.Examples;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Scenario;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "examples",
        description = "List the example scenarios, or copy some of them.",
        footer = {"%nExample:", "  epiloop examples on-off-lockdown --to my-study"})
final class ExamplesCommand implements Callable<Integer> {
    @Parameters(paramLabel = "NAME", description = "The examples to copy; with --to and no name, all.")
    private List<String> names = new ArrayList<>();

    @Option(names = "--to", paramLabel = "DIR", description = "Where the copies go (default: the current folder).")
    private @Nullable Path to;

    @Override
    public Integer call() throws IOException {
        Map<String, List<String>> known = files();
        if (names.isEmpty() && to == null) {
            Terminal.printTable(
                    List.of("name", "title"),
                    known.entrySet().stream()
                            .map(example -> List.of(
                                    example.getKey(), title(example.getValue().get(0))))
                            .toList());
            return 0;
        }
        Map<Path, byte[]> copies = new LinkedHashMap<>();
        for (String path : chosen(known)) {
            Path file = (to == null ? Path.of("") : to).resolve(path);
            // The first line points editors to the schema by a relative path, which would be wrong in a copy.
            byte[] text =
                    text(path).replaceFirst("# yaml-language-server.*\n", "").getBytes(StandardCharsets.UTF_8);
            if (Files.exists(file) && !Arrays.equals(Files.readAllBytes(file), text)) {
                throw CommandFailure.badInput(file + " is there already, and differs; nothing was copied");
            }
            copies.put(file, text);
        }
        for (Map.Entry<Path, byte[]> copy : copies.entrySet()) {
            Files.createDirectories(copy.getKey().toAbsolutePath().getParent());
            System.out.println(Files.write(copy.getKey(), copy.getValue()));
        }
        return 0;
    }

    /** The files of each example, with its scenario first. One that has data is a folder, and has that folder's name. */
    private static Map<String, List<String>> files() {
        Map<String, List<String>> files = new LinkedHashMap<>();
        Examples.names().forEach(name -> files.put(name, List.of(name + ".yaml")));
        text("with-data.txt")
                .lines()
                .forEach(line -> files.put(line.substring(0, line.indexOf('/')), List.of(line.split(" "))));
        return files;
    }

    private List<String> chosen(Map<String, List<String>> known) {
        List<String> paths = new ArrayList<>();
        for (String given : names.isEmpty() ? known.keySet() : names) {
            List<String> own = known.get(given.replaceFirst("\\.yaml$", ""));
            if (own == null) {
                throw CommandFailure.badInput(
                        "there is no example '" + given + "'; choose from " + String.join(", ", known.keySet()));
            }
            paths.addAll(own);
        }
        return paths;
    }

    private static String title(String path) {
        String folder = path.substring(0, path.indexOf('/') + 1);
        Datasets data = new Datasets((file, hash) -> text(folder + file).getBytes(StandardCharsets.UTF_8));
        return Scenario.read(text(path), data).name();
    }

    private static String text(String path) {
        return Examples.resource("/META-INF/resources/examples/" + path);
    }
}
