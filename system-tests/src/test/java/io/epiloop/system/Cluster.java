package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epiloop.platform.Backends;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.awaitility.core.ConditionTimeoutException;
import org.awaitility.core.TerminalFailureException;

/** The broker, the database and the services as separate processes, each service in a 512 MB heap. Workers are sim-worker.1 and so on. */
final class Cluster implements AutoCloseable {
    final Processes processes;
    final Backends backends;
    final Api runs;
    final Api results;

    private final Function<String, Map<String, String>> settings;
    private final Map<String, Integer> ports = new ConcurrentHashMap<>();
    private final Map<String, Process> running = new LinkedHashMap<>();

    Cluster(Path folder, Map<String, String> settings, int workers) throws IOException {
        this(folder, new Processes(folder), settings, workers);
    }

    private Cluster(Path folder, Processes processes, Map<String, String> settings, int workers) throws IOException {
        this(processes, new Backends(folder, processes), name -> settings, workers);
    }

    /** Takes over the processes and the backends. {@code settings} gives the variables of the service of each name. */
    Cluster(Processes processes, Backends backends, Function<String, Map<String, String>> settings, int workers)
            throws IOException {
        this.processes = processes;
        this.backends = backends;
        this.settings = settings;
        runs = api("scenario-service");
        results = api("metrics-service");
        try {
            for (String name : List.of("scenario-service", "metrics-service", "policy-controller")) {
                start(name);
            }
            for (int i = 1; i <= workers; i++) {
                start("sim-worker." + i);
            }
            awaitHealth();
        } catch (RuntimeException | AssertionError e) {
            close();
            throw e;
        }
    }

    /** Several JVMs share the machine, and only the workers need the optimising compiler. */
    static String[] command(String name) {
        Path jar =
                Processes.ROOT.resolve(name.replaceFirst("\\.\\d+", "")).resolve("target/quarkus-app/quarkus-run.jar");
        return new String[] {
            Processes.JAVA,
            "-Xmx512m",
            "-XX:+ExitOnOutOfMemoryError",
            "-XX:TieredStopAtLevel=" + (name.startsWith("sim-worker") ? 4 : 1),
            "--add-modules=jdk.incubator.vector",
            "-jar",
            jar.toString()
        };
    }

    void start(String name) throws IOException {
        start(name, Map.of());
    }

    void start(String name, Map<String, String> own) throws IOException {
        Map<String, String> environment = new HashMap<>(backends.environment());
        environment.putAll(Map.of(
                "EPILOOP_PORT",
                Integer.toString(port(name)),
                "EPILOOP_PARTITIONS",
                "4",
                "EPILOOP_THREADS",
                "1",
                "EPILOOP_SCENARIO_SERVICE",
                runs.base()));
        environment.putAll(settings.apply(name));
        environment.putAll(own);
        running.put(name, processes.start(name, environment, command(name)));
    }

    /** Waits for every service. One that has ended, or stays unhealthy, fails the test with what it printed. */
    void awaitHealth() throws IOException {
        for (String name : running.keySet()) {
            try {
                await().atMost(Processes.PATIENCE)
                        .ignoreExceptions()
                        .failFast(() -> !process(name).isAlive())
                        .until(() -> api(name).get("/q/health").statusCode() == 200);
            } catch (ConditionTimeoutException | TerminalFailureException e) {
                throw new AssertionError(
                        name + " is not healthy:\n" + processes.output(name) + processes.errors(name), e);
            }
        }
    }

    /** Waits until the consumer group has that many members with partitions. A service is healthy before it has its share. */
    void awaitSharing(String group, int members) {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", backends.kafka()))) {
            await(group).atMost(Processes.PATIENCE).ignoreExceptions().untilAsserted(() -> {
                var described =
                        admin.describeConsumerGroups(List.of(group)).all().get();
                assertThat(described.get(group).members())
                        .filteredOn(
                                member -> !member.assignment().topicPartitions().isEmpty())
                        .hasSize(members);
            });
        }
    }

    Process process(String name) {
        return running.get(name);
    }

    void kill(String name) throws InterruptedException {
        running.remove(name).destroyForcibly().waitFor();
    }

    void stop(String name) throws IOException {
        running.get(name).destroy();
        processes.finish(name, running.remove(name));
    }

    private int port(String name) {
        return ports.computeIfAbsent(name, key -> Backends.freePort());
    }

    Api api(String name) {
        return new Api("http://127.0.0.1:" + port(name));
    }

    List<Api> apis() {
        return running.keySet().stream().map(this::api).toList();
    }

    @Override
    public void close() throws IOException {
        running.values().forEach(Process::destroyForcibly);
        processes.close();
        backends.close();
    }
}
