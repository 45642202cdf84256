package io.epiloop.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epiloop.system.Processes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A Kafka broker in a process of its own, which a test can kill and start again on its log. */
public final class BrokerProcess {
    private final String name;
    private final Processes processes;
    private final List<String> command = new ArrayList<>();
    private Process process;

    /** Starts it, and does not wait. The entries of {@code settings} replace those of the embedded broker. */
    public BrokerProcess(String name, Path folder, Processes processes, int port, Map<String, String> settings)
            throws IOException {
        this.name = name;
        this.processes = processes;
        command.addAll(List.of(
                Processes.JAVA,
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                BrokerProcess.class.getName(),
                folder.resolve(name).toString(),
                Integer.toString(port)));
        settings.forEach((key, value) -> command.addAll(List.of(key, value)));
        start();
    }

    /** Takes the folder, the port, and then each setting's name and value. */
    public static void main(String[] arguments) throws Exception {
        java.util.logging.Logger.getLogger("").setLevel(java.util.logging.Level.WARNING);
        Map<String, String> settings =
                new HashMap<>(Map.of("broker.session.timeout.ms", "3000", "broker.heartbeat.interval.ms", "500"));
        for (int i = 2; i < arguments.length; i += 2) {
            settings.put(arguments[i], arguments[i + 1]);
        }
        try (Broker unused = new Broker(Path.of(arguments[0]), Integer.parseInt(arguments[1]), settings)) {
            System.out.println("broker is up");
            // Ends with the test's process, if nothing ends it before.
            System.in.transferTo(OutputStream.nullOutputStream());
        }
    }

    void start() throws IOException {
        process = processes.start(name, Map.of(), command.toArray(String[]::new));
    }

    public void awaitUp() throws IOException {
        await().atMost(Processes.PATIENCE)
                .until(() -> processes.output(name).contains("broker is up") || !process.isAlive());
        assertThat(process.isAlive()).as(processes.errors(name)).isTrue();
    }

    public void kill() throws InterruptedException {
        process.destroyForcibly().waitFor();
    }
}
