package io.epiloop.cli;

import io.epiloop.cli.internal.terminal.Terminal;
import io.epiloop.examples.Examples;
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
        List<String> known = Examples.names();
        if (names.isEmpty() && to == null) {
            Terminal.printTable(
                    List.of("name", "title"),
                    known.stream()
                            .map(name -> List.of(
                                    name, Scenario.read(Examples.text(name)).name()))
                            .toList());
            return 0;
        }
        Map<Path, byte[]> copies = new LinkedHashMap<>();
        for (String given : names.isEmpty() ? known : names) {
            String name = given.replaceFirst("\\.yaml$", "");
            if (!known.contains(name)) {
                throw CommandFailure.badInput(
                        "there is no example '" + given + "'; choose from " + String.join(", ", known));
            }
            Path file = (to == null ? Path.of("") : to).resolve(name + ".yaml");
            // The first line points editors to the schema by a relative path, which would be wrong in a copy.
            byte[] text = Examples.text(name)
                    .replaceFirst("# yaml-language-server.*\n", "")
                    .getBytes(StandardCharsets.UTF_8);
            if (Files.exists(file) && !Arrays.equals(Files.readAllBytes(file), text)) {
                throw CommandFailure.badInput(file + " is there already, and differs; nothing was copied");
            }
            copies.put(file, text);
        }
        if (to != null) {
            Files.createDirectories(to);
        }
        for (Map.Entry<Path, byte[]> copy : copies.entrySet()) {
            System.out.println(Files.write(copy.getKey(), copy.getValue()));
        }
        return 0;
    }
}
