package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The embedded platform keeps its data folder to itself, and says why if one of its parts dies. */
class PlatformFailuresIT {
    @TempDir
    Path folder;

    private Processes processes;
    private Process first;

    @BeforeEach
    void startAnEndlessRun() throws IOException {
        processes = new Processes(folder);
        first = processes.launch("first", Map.of(), "run", processes.write(Samples.ENDLESS));
        awaitErrors("first", "Run ");
    }

    @AfterEach
    void close() {
        processes.close();
    }

    private void awaitErrors(String name, String... anyOf) {
        await().atMost(Processes.PATIENCE)
                .untilAsserted(() -> assertThat(processes.errors(name)).containsAnyOf(anyOf));
    }

    private Path databasePidFile() {
        return folder.resolve("data/epiloop-database/postmaster.pid");
    }

    @Test
    @Tag("long")
    void aSecondRunWaitsForTheFolderAndASecondServeIsRefused() throws Exception {
        // A lock that nothing refers to is freed by the garbage collector.
        String jcmd = Path.of(Processes.JAVA).resolveSibling("jcmd").toString();
        Process collection = processes.start("jcmd", Map.of(), jcmd, Long.toString(first.pid()), "GC.run");
        assertThat(processes.finish("jcmd", collection).status()).isZero();

        String small = processes.write(Samples.SMALL);
        Process second = processes.launch("second", Map.of(), "run", small, "--out", "second");
        awaitErrors("second", "Waiting for", "Starting the platform");
        assertThat(processes.errors("second")).doesNotContain("Starting the platform");
        Processes.Ended serve = processes.epiloop("serve", "--port", "0");
        assertThat(serve.status()).isEqualTo(1);
        assertThat(serve.errors()).contains("another epiloop is using", "--data");
        assertThat(first.isAlive()).as(processes.errors("first")).isTrue();

        first.destroy();
        Processes.Ended waited = processes.finish("second", second);
        assertThat(waited.status()).as(waited.errors()).isZero();
        Processes.assertSameBytes(folder.resolve("second"), processes.results("simulate", small));
    }

    @Test
    @Tag("soak")
    void aBrokerThatLosesItsFilesSaysSoAndTakesTheDatabaseWithIt() throws Exception {
        Files.move(folder.resolve("data/epiloop-kafka"), folder.resolve("moved"));

        Processes.Ended ended = processes.finish("first", first);
        assertThat(ended.status()).isEqualTo(1);
        assertThat(ended.errors()).contains("the embedded Kafka broker stopped", "epiloop-kafka", "epiloop.log");
        assertThat(databasePidFile()).doesNotExist();
    }

    @Test
    @Tag("soak")
    void aDatabaseThatStopsEndsTheCommandWithItsLog() throws Exception {
        long pid = Long.parseLong(Files.readAllLines(databasePidFile()).get(0));
        ProcessHandle server = ProcessHandle.of(pid).orElseThrow();
        List<ProcessHandle> sessions = server.descendants().toList();
        server.destroyForcibly();
        sessions.forEach(ProcessHandle::destroyForcibly);

        Processes.Ended ended = processes.finish("first", first);
        assertThat(ended.status()).isEqualTo(1);
        assertThat(ended.errors()).contains("the embedded PostgreSQL stopped", "epiloop-database.log");
    }
}
