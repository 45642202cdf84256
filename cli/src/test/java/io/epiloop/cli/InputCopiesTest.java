package io.epiloop.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.scenario.Scenario;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class InputCopiesTest {
    @TempDir
    Path folder;

    private static ScenarioOptions options(Path file) {
        return CommandLine.populateCommand(new ScenarioOptions(), file.toString());
    }

    @Test
    void anOutputFolderIsReadAgainAfterItsTableIsGone() throws Exception {
        Path table = Files.writeString(folder.resolve("births.csv"), "day,births\n0,1\n4,3\n");
        ScenarioOptions first = options(Files.writeString(folder.resolve("s.yaml"), """
                version: 1
                model:
                  compartments: {X: 0}
                  tables: {births: {type: linear, path: births.csv}}
                  transitions: {birth: -> X @ births}
                simulation: {days: 4}
                """));
        Scenario scenario = first.read();
        Path out = Files.createDirectory(folder.resolve("out"));
        Path resolved = Files.writeString(out.resolve("scenario.json"), scenario.json());
        first.copyTablesTo(out, scenario);
        Files.delete(table);

        assertThat(options(resolved).read().variants().get(0).model())
                .isEqualTo(scenario.variants().get(0).model());
        assertThat(out).isDirectoryContaining("glob:**/input-*.csv");
    }
}
