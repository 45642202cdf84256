package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that need no server. */
class CommandLineIT {
    @TempDir
    Path folder;

    @Test
    @Tag("long")
    void threadsHoldsLanesAndVectorWidthChangeNoByte() throws Exception {
        try (Processes processes = new Processes(folder)) {
            String example = Processes.example("on-off-lockdown");
            Path usual = processes.results("simulate", example, "--replicates=150", "--threads=2");
            for (String option : List.of("--threads=1", "--no-holds", "--no-vector")) {
                Processes.assertSameBytes(processes.results("simulate", example, "--replicates=150", option), usual);
            }
            Map<String, String> narrower = Map.of("EPILOOP_JAVA_OPTS", "-XX:+IgnoreUnrecognizedVMOptions -XX:UseAVX=2");
            Processes.assertSameBytes(processes.results(narrower, "simulate", example, "--replicates=150"), usual);
        }
    }

    @Test
    void badInputGetsStatusTwoAndNoStackTrace() throws Exception {
        try (Processes processes = new Processes(folder)) {
            String good = processes.write(Samples.SMALL);
            String bad = processes.write(Samples.SMALL.replace("on_above", "on_abov"));
            Map.of(
                            List.of("run", bad),
                            "line 6: policies[0].on_abov: unknown key 'on_abov'; did you mean 'on_above'?",
                            List.of("validate", "missing.yaml"),
                            "missing.yaml: no such file",
                            List.of("simulate", good, "--set", "x=1"),
                            "unknown parameter 'x'",
                            List.of("simulate", good, "--threads", "0"),
                            "--threads must be",
                            List.of("simulate", good, "--out", good),
                            "cannot write to the output folder",
                            List.of("run", good, "--server", "nowhere"),
                            "--server takes a URL",
                            List.of("reproduce", "nobody"),
                            "forslid",
                            List.<String>of(),
                            "Usage")
                    .forEach((arguments, cause) -> assertThat(arguments).satisfies(given -> {
                        Processes.Ended ended = processes.epiloop(arguments.toArray(String[]::new));
                        assertThat(ended.status()).isEqualTo(2);
                        assertThat(ended.errors()).contains(cause).doesNotContain("\tat ");
                        assertThat(ended.output()).isEmpty();
                    }));
        }
    }

    @Test
    void aFailedRunGetsStatusOneAndLeavesEarlierResults() throws Exception {
        try (Processes processes = new Processes(folder)) {
            Path earlier = processes.results("simulate", processes.write(Samples.SMALL));
            String before = Files.readString(earlier.resolve("series.csv"));
            Processes.Ended ended = processes.epiloop(
                    "simulate",
                    processes.write(Samples.SMALL.replace("@ 0.1 * I", "@ -1")),
                    "--out",
                    earlier.toString());
            assertThat(ended.status()).isEqualTo(1);
            assertThat(ended.errors()).contains("the rate of 'recovery' is -1").doesNotContain("\tat ");
            assertThat(earlier.resolve("series.csv")).hasContent(before);
        }
    }

    @Test
    void limitsComeFromTheEnvironment() throws Exception {
        try (Processes processes = new Processes(folder)) {
            String small = processes.write(Samples.SMALL);
            String onFile = processes.write(
                    Samples.onGraph(Files.writeString(folder.resolve("g.txt"), "1 2\n".repeat(300_000))));
            assertThat(processes
                            .epiloop(Map.of("EPILOOP_MAX_REPLICATES", "199"), "validate", small)
                            .errors())
                    .contains("limit of 199 replicates");
            assertThat(processes
                            .epiloop(Map.of("EPILOOP_MAX_ROWS", "many"), "validate", small)
                            .errors())
                    .contains("EPILOOP_MAX_ROWS must be a whole number");
            assertThat(processes
                            .epiloop(Map.of("EPILOOP_MAX_DATASET_MIB", "1"), "validate", onFile)
                            .errors())
                    .contains("EPILOOP_MAX_DATASET_MIB");
        }
    }

    @Test
    void aTreeKeepsTheIdsOfItsFileAsText() throws Exception {
        Files.writeString(folder.resolve("met.csv"), "time,source,target\n12,ann,=2+2\n36,=2+2,\"Lee, Al\"\n");
        Files.writeString(folder.resolve("three.yaml"), """
                version: 1
                model:
                  type: network
                  graph: {type: file, path: met.csv, replay: true, time_unit: 1 / 24}
                  transmission: 1
                  latent: {type: fixed, mean: 0}
                  infectious: {type: fixed, mean: 2}
                  initial_infectious: [ann]
                simulation: {days: 5, seed: 1}
                """);
        try (Processes processes = new Processes(folder)) {
            assertThat(processes
                            .epiloop("replay", "three.yaml", "--tree", "out", "--csv")
                            .output())
                    .startsWith("day,infections,R,generation_interval,share_unfinished\n0,2,1,1,0\n1,1,0,,0\n");
            assertThat(folder.resolve("out/tree.csv")).content().endsWith("""
                    0,0,ann,,,,,1
                    0,0.5,"'=2+2",,ann,,,1
                    0,1.5,"Lee, Al",,"'=2+2",,1,0
                    """);
        }
    }

    @Test
    @Tag("long")
    void examplesAreCopiedButNeverOverAnEditedFile() throws Exception {
        try (Processes processes = new Processes(folder)) {
            assertThat(processes.epiloop("examples").output()).contains("on-off-lockdown", "On-off lockdown");
            assertThat(processes.epiloop("examples", "regions", "--to", "mine").status())
                    .isZero();
            assertThat(processes.epiloop("examples", "outbreak").status()).isZero();
            assertThat(processes
                            .epiloop("validate", "outbreak/from-cases-to-policy.yaml")
                            .output())
                    .contains("The fit comes on top: about 21,000 filters");
            Path copy = Files.writeString(folder.resolve("mine/regions.yaml"), "# edited\n", StandardOpenOption.APPEND);

            assertThat(processes.epiloop("validate", copy.toString()).status()).isZero();
            assertThat(processes.epiloop("examples", "--to", "mine").errors()).contains("is there already");
            assertThat(copy).content().endsWith("# edited\n");
        }
    }
}
