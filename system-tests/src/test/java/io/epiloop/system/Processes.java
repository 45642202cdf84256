package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Starts the processes of a test, keeps what they print, and ends those that are left. */
public final class Processes implements AutoCloseable {
    public static final Duration PATIENCE = Duration.ofMinutes(2);
    public static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    static final Path ROOT = Path.of(System.getProperty("epiloop.root"));

    record Ended(int status, String output, String errors) {}

    private final Path folder;
    private final List<Process> started = new ArrayList<>();

    Processes(Path folder) {
        this.folder = folder;
    }

    public Process start(String name, Map<String, String> environment, String... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(folder.resolve(name + ".out").toFile())
                .redirectError(folder.resolve(name + ".err").toFile());
        builder.environment().keySet().removeIf(key -> key.startsWith("EPILOOP_"));
        builder.environment().put("EPILOOP_DATA", folder.resolve("data").toString());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().putAll(environment);
        Process process = builder.start();
        started.add(process);
        return process;
    }

    /** Starts the launcher, as a user does. */
    Process launch(String name, Map<String, String> environment, String... arguments) throws IOException {
        return start(
                name,
                environment,
                Stream.concat(Stream.of(ROOT.resolve("epiloop").toString()), Stream.of(arguments))
                        .toArray(String[]::new));
    }

    Ended epiloop(Map<String, String> environment, String... arguments) throws IOException {
        return finish("command", launch("command", environment, arguments));
    }

    Ended epiloop(String... arguments) throws IOException {
        return epiloop(Map.of(), arguments);
    }

    /** Runs a command that must succeed, and returns its output folder. */
    Path results(Map<String, String> environment, String... arguments) throws IOException {
        Path out = Files.createTempDirectory(folder, "out");
        Ended ended = epiloop(
                environment,
                Stream.concat(Stream.of(arguments), Stream.of("--out", out.toString()))
                        .toArray(String[]::new));
        assertThat(ended.status()).as(ended.errors()).isZero();
        return out;
    }

    Path results(String... arguments) throws IOException {
        return results(Map.of(), arguments);
    }

    Ended finish(String name, Process process) throws IOException {
        await().atMost(PATIENCE).pollInterval(Duration.ofMillis(20)).until(() -> !process.isAlive());
        return new Ended(process.exitValue(), output(name), errors(name));
    }

    public String output(String name) throws IOException {
        return Files.readString(folder.resolve(name + ".out"));
    }

    public String errors(String name) throws IOException {
        return Files.readString(folder.resolve(name + ".err"));
    }

    String write(String scenario) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "scenario", ".yaml"), scenario)
                .toString();
    }

    static String example(String name) {
        return ROOT.resolve("examples/" + name + ".yaml").toString();
    }

    static void assertSameBytes(Path one, Path other) {
        for (String file : List.of("outcomes.csv", "series.csv", "report.html")) {
            assertThat(one.resolve(file)).isNotEmptyFile().hasSameBinaryContentAs(other.resolve(file));
        }
    }

    /** Sends a signal, by name, to a process that a test started. */
    static void signal(Process process, String name) throws Exception {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    /** Newest first, and gently first, so that a platform takes its database with it. */
    @Override
    public void close() {
        for (int i = started.size() - 1; i >= 0; i--) {
            Process process = started.get(i);
            process.destroy();
            process.onExit()
                    .completeOnTimeout(process, 30, TimeUnit.SECONDS)
                    .join()
                    .destroyForcibly();
        }
    }
}
