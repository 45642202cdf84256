package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.epiloop.platform.Backends;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code run} and {@code serve}, through the launcher. */
class EmbeddedPlatformIT {
    @TempDir
    Path folder;

    private Processes processes;

    @BeforeEach
    void open() {
        processes = new Processes(folder);
    }

    @AfterEach
    void close() {
        processes.close();
    }

    private Path databasePidFile() {
        return folder.resolve("data/epiloop-database/postmaster.pid");
    }

    private Api ready() throws IOException {
        await().atMost(Processes.PATIENCE).until(() -> processes.output("serve").endsWith("\n"));
        return new Api(processes.output("serve").strip().replace("epiloop is ready at ", ""));
    }

    @Test
    void oneCommandPrintsTheTableAndWritesTheBytesOfSimulate() throws Exception {
        String example = Processes.example("sir-lockdown");
        Processes.Ended run = processes.epiloop("run", example);
        assertThat(run.status()).as(run.errors()).isZero();
        assertThat(run.errors())
                .contains("vector path", "3,000 of 3,000 replicates")
                .doesNotContain("kafka", "INFO", "ERROR", "\r");
        assertThat(databasePidFile()).doesNotExist();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve("data"))))
                .isEqualTo("rwx------");
        Path out = folder.resolve("results/sir-lockdown");
        Processes.assertSameBytes(out, processes.results("simulate", example));
        // Any change to these figures also needs a new Numerics.VERSION.
        assertThat(Processes.ROOT.resolve("README.md"))
                .content()
                .contains("./epiloop run examples/sir-lockdown.yaml", "```text\n" + run.output() + "```");
        assertThat(run.output()).hasLineCount(10).isEqualTo(processes.output("command"));
        assertThat(out.resolve("report.html")).content().contains("lockdown");
        assertThat(new ObjectMapper()
                        .readTree(out.resolve("run.json").toFile())
                        .get("simulation_seconds")
                        .asDouble())
                .isPositive();
    }

    @Test
    @Tag("soak")
    void serveKilledInMidRunStartsAgainAndFinishesIt() throws Exception {
        String scenario = Samples.SMALL.replace("replicates: 200", "replicates: 10000");
        String port = Integer.toString(Backends.freePort());
        Process killed = processes.launch("serve", Map.of(), "serve", "--port", port);
        Api api = ready();
        String file = processes.write(scenario);
        Process client = processes.launch("client", Map.of(), "run", file, "--out", "survived");
        await().atMost(Processes.PATIENCE)
                .until(() -> Api.json(api.get("/api/v1/runs"))
                                .path(0)
                                .path("replicates_done")
                                .asInt()
                        > 0);
        killed.destroyForcibly().waitFor();
        assertThat(databasePidFile()).exists();
        assertThat(client.isAlive()).isTrue();

        Process serve = processes.launch("serve", Map.of(), "serve", "--port", port);
        Processes.Ended run = processes.finish("client", client);
        assertThat(run.status()).as(run.errors()).isZero();
        Processes.assertSameBytes(folder.resolve("survived"), processes.results("simulate", file));

        Processes.Ended second = processes.epiloop("serve", "--port", "0");
        assertThat(second.status()).isEqualTo(1);
        assertThat(second.errors()).contains("another epiloop is using", api.base());
        serve.destroy();
        assertThat(processes.finish("serve", serve).errors()).doesNotContain("cleanly", "\tat ");
        assertThat(databasePidFile()).doesNotExist();
    }

    @Test
    @Tag("soak")
    void onOutsideBackendsRunsAreListedCancelledAndFetched() throws Exception {
        try (Backends backends = new Backends(folder, processes)) {
            Process serve = processes.launch("serve", backends.environment(), "serve", "--port", "0");
            Api api = ready();
            Process interrupted = processes.launch(
                    "client", Map.of(), "run", processes.write(Samples.ENDLESS), "--server", api.base());
            await().atMost(Processes.PATIENCE)
                    .until(() -> processes.errors("client").contains("Run "));
            interrupted.destroy();
            processes.finish("client", interrupted);
            assertThat(processes.epiloop("runs").output()).doesNotContain("cancelled");
            processes.epiloop(
                    "cancel", Api.json(api.get("/api/v1/runs")).get(0).get("id").asText());
            assertThat(processes.epiloop("cancel", api.submit(Samples.ENDLESS)).output())
                    .contains("cancelled");

            String id = api.submit(Samples.SMALL);
            api.awaitState(id, "completed");
            assertThat(processes.epiloop("status", id).output()).contains("completed", "200/200");
            Processes.assertSameBytes(
                    processes.results("results", id), processes.results("simulate", processes.write(Samples.SMALL)));
            assertThat(backends.query("select count(*) from runs.run")).isEqualTo("3");

            String births = Api.json(api.send("POST", "/api/v1/datasets", "day,births\n0,1\n4,3\n"))
                    .get("sha256")
                    .asText();
            String withTable = api.submit("""
                    version: 1
                    model:
                      compartments: {X: 0}
                      tables: {births: {type: linear, path: 'births.csv#sha256=%s'}}
                      transitions: {birth: -> X @ births}
                    simulation: {days: 4, seed: 1}
                    """.formatted(births));
            api.awaitState(withTable, "completed");
            Path fetched = processes.results("results", withTable);
            Processes.assertSameBytes(fetched, processes.results("simulate", fetched.toString()));

            String onFile = processes.write(Samples.onGraph(
                    folder.relativize(Files.writeString(folder.resolve("graph.txt"), "a b 1\nb c 2\nc d 1\n"))));
            for (String scenario :
                    List.of(onFile, Processes.example("track-and-test"), Processes.example("quarantine-threshold"))) {
                Processes.assertSameBytes(
                        processes.results("run", scenario, "--replicates=3"),
                        processes.results("simulate", scenario, "--replicates=3"));
            }
            assertThat(folder.resolve("data")).isDirectoryNotContaining("glob:**/epiloop-{kafka,database}");
            serve.destroy();
            processes.finish("serve", serve);
        }
    }
}
