package io.epiloop.cli;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Limits;
import io.epiloop.scenario.Overrides;
import io.epiloop.scenario.Scenario;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The scenario file and what the command line changes in it. */
@SuppressWarnings("NullAway.Init")
final class ScenarioOptions {
    @Parameters(paramLabel = "FILE", description = "A scenario in YAML or JSON.")
    private Path file;

    @Option(names = "--set", paramLabel = "NAME=VALUE", description = "Change a parameter; may be repeated.")
    private Map<String, String> parameters = new LinkedHashMap<>();

    @Option(names = "--replicates", paramLabel = "N", description = "Replicates of each variant.")
    private @Nullable Integer replicates;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the random numbers.")
    private @Nullable Long seed;

    Scenario read() {
        if (Files.isDirectory(file)) {
            throw Exit.badInput(file + " is a folder; give a scenario file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            Scenario scenario = Scenario.read(
                    in.readNBytes(Limits.SCENARIO_BYTES + 1), new Overrides(parameters, replicates, seed));
            scenario.notes().forEach(note -> System.err.println("Note: " + note));
            return scenario;
        } catch (IOException e) {
            throw Exit.badInput(Exit.explain(e));
        } catch (InvalidScenarioException e) {
            throw Exit.badInput(file + " has " + Terminal.count(e.problems().size(), "problem") + ":"
                    + e.problems().stream().map(problem -> "\n  " + problem).collect(Collectors.joining()));
        }
    }

    /** The file's name without its extension. */
    String stem() {
        return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    }
}
