package io.epiloop.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epiloop.analysis.OutputFile;
import io.epiloop.analysis.internal.forecast.Quantities;
import io.epiloop.cli.internal.terminal.Terminal;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.Overrides;
import io.epiloop.scenario.Scenario;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that name a scenario file and override its parameters, replicates and seed. */
@SuppressWarnings("NullAway.Init")
final class ScenarioOptions {
    @Parameters(
            paramLabel = "FILE",
            description = "A scenario in YAML or JSON, or the output folder of an earlier run.")
    private Path file;

    @Option(names = "--set", paramLabel = "NAME=VALUE", description = "Change a parameter; may be repeated.")
    private Map<String, String> parameters = new LinkedHashMap<>();

    @Option(names = "--replicates", paramLabel = "N", description = "Replicates of each variant.")
    private @Nullable Integer replicates;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the random numbers.")
    private @Nullable Long seed;

    @Option(
            names = "--files",
            paramLabel = "DIR",
            description = "Where the scenario's paths count from (default: its own folder).")
    private @Nullable Path files;

    private final Map<String, byte[]> opened = new LinkedHashMap<>();

    Scenario read() {
        if (Files.isRegularFile(file.resolve(OutputFile.RUN.fileName()))) {
            file = file.resolve(OutputFile.RUN.fileName());
        }
        if (Files.isDirectory(file)) {
            throw CommandFailure.badInput(file + " is a folder; give a scenario file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            Scenario scenario = Scenario.read(
                    in.readNBytes(Limit.SCENARIO_KIB.most() * 1024 + 1),
                    new Overrides(parameters, replicates, seed),
                    new Datasets(this::open));
            scenario.notes().forEach(note -> System.err.println("Note: " + Terminal.printable(note)));
            return scenario;
        } catch (IOException e) {
            throw CommandFailure.badInput(CommandFailure.explain(e));
        } catch (InvalidScenarioException e) {
            throw CommandFailure.badInput(file + " has "
                    + Quantities.count(e.problems().size(), "problem") + ":"
                    + e.problems().stream().map(problem -> "\n  " + problem).collect(Collectors.joining()));
        }
    }

    /** Reads the scenario for a command that has no broker, and so refuses one with an external controller. */
    Scenario readSelfContained() {
        Scenario scenario = read();
        if (scenario.variants().stream()
                .flatMap(variant -> variant.policies().stream())
                .anyMatch(policy -> policy.external() != null)) {
            throw CommandFailure.badInput(
                    "this scenario has an external controller. Run it from Python, with epiloop.simulate(FILE,"
                            + " controllers={NAME: function}), or connect the controller to 'epiloop serve' and use 'epiloop run'");
        }
        return scenario;
    }

    /** What the search of an earlier run found for a variant, less what --set gives. Empty unless the file is that run's. */
    Map<String, Double> found(String variant) throws IOException {
        Map<String, Double> found = new LinkedHashMap<>();
        if (file.endsWith(OutputFile.RUN.fileName())) {
            JsonNode run = new ObjectMapper().readTree(file.toFile());
            (run.has("found") ? run.path("found") : run.path("frontier").path(variant))
                    .properties()
                    .forEach(each -> found.put(each.getKey(), each.getValue().asDouble()));
        }
        found.keySet().removeAll(parameters.keySet());
        return found;
    }

    /** The names of the parameters that --set gives. */
    Collection<String> setParameters() {
        return parameters.keySet();
    }

    /** The file's name without its extension. */
    String stem() {
        return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    }

    /** The content of the files that the scenario names. */
    Collection<byte[]> datasets() {
        return opened.values();
    }

    /** Lets an output folder of the scenario run again without the tables that it names. */
    void copyTablesTo(Path folder, Scenario scenario) throws IOException {
        InputCopies.write(folder, scenario, opened);
    }

    private byte[] open(String name, @Nullable String sha256) throws IOException {
        try {
            Path path = files == null ? file.resolveSibling(name) : files.resolve(name);
            if (!opened.containsKey(name)) {
                Path copy = sha256 == null ? path : InputCopies.in(file.resolveSibling(""), name, sha256);
                opened.put(name, InputFile.bytes(files == null && Files.isRegularFile(copy) ? copy : path));
            }
            return Objects.requireNonNull(opened.get(name));
        } catch (InvalidPathException e) {
            throw new IOException("this is not a path", e);
        }
    }
}
