package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epiloop.platform.Backends;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/**
 * What docker-compose.yml describes, as processes: the services with its environment, the gateway and Prometheus with their
 * files. Each container's name becomes a loopback address of its own, and port 8080 a free one.
 */
final class ComposedStack implements AutoCloseable {
    static final String TOKEN = "the-token-of-this-test";
    static final String READER_PASSWORD = "it's the reader's";

    /** scenario-service only hands this address out, so nothing listens on it here. */
    static final String KAFKA_OF_THE_HOST = "127.0.0.1:9094";

    private static final List<String> CONTAINERS = List.of(
            "gateway", "scenario-service", "metrics-service", "policy-controller", "sim-worker.1", "sim-worker.2");

    final Processes processes;
    final Backends backends;
    final Api prometheus = new Api("http://127.0.0.1:" + Backends.freePort());

    private final int port = Backends.freePort();
    private final Path folder;

    ComposedStack(Path folder) throws IOException {
        this.folder = folder;
        processes = new Processes(folder);
        backends = new Backends(folder, processes);
    }

    Api gateway() {
        return new Api("http://" + address("gateway") + ":" + port, TOKEN);
    }

    String database() {
        return "postgresql://" + backends.databaseAddress() + "/epiloop";
    }

    private static String address(String container) {
        return "127.0.0." + (10 + CONTAINERS.indexOf(container));
    }

    private String mapped(String text) {
        return text.replace("kafka:9092", backends.kafka())
                .replace("postgres:5432", backends.databaseAddress())
                .replace("//scenario-service:", "//" + address("scenario-service") + ":")
                .replace("//metrics-service:", "//" + address("metrics-service") + ":")
                .replace("8080", Integer.toString(port));
    }

    static JsonNode yaml(String text) {
        return new ObjectMapper().valueToTree(new Load(LoadSettings.builder().build()).loadFromString(text));
    }

    private String tool(Map<String, String> environment, String... command) throws IOException {
        Processes.Ended ended = processes.finish("tool", processes.start("tool", environment, command));
        assertThat(ended.status()).as(ended.errors()).isZero();
        return ended.output();
    }

    void start() throws Exception {
        Map<String, String> secrets = Map.of(
                "EPILOOP_TOKEN",
                TOKEN,
                "EPILOOP_DATABASE_PASSWORD",
                backends.password(),
                "EPILOOP_READER_PASSWORD",
                READER_PASSWORD,
                "GRAFANA_ADMIN_PASSWORD",
                "unused",
                "PGPASSWORD",
                backends.password());
        JsonNode services = yaml(tool(
                        secrets,
                        "docker-compose",
                        "-f",
                        Processes.ROOT.resolve("docker-compose.yml").toString(),
                        "config"))
                .get("services");
        backends.query("create database epiloop");
        tool(
                secrets,
                "psql",
                "-v",
                "ON_ERROR_STOP=1",
                "-U",
                "epiloop",
                "-f",
                Processes.ROOT.resolve("deploy/postgres/reader.sql").toString(),
                database());
        List<String> own = CONTAINERS.subList(1, CONTAINERS.size());
        for (String name : own) {
            Map<String, String> environment = new HashMap<>();
            services.get(name.replaceFirst("\\.\\d", ""))
                    .get("environment")
                    .properties()
                    .forEach(entry -> environment.put(
                            entry.getKey(),
                            entry.getKey().endsWith("PASSWORD")
                                    ? entry.getValue().asText()
                                    : mapped(entry.getValue().asText()).replace("0.0.0.0", address(name))));
            processes.start(name, environment, Cluster.command(name));
        }
        startGateway();
        startPrometheus(own);
        own.forEach(name -> new Api("http://" + address(name) + ":" + port).awaitHealth());
        gateway().awaitHealth();
    }

    private void startGateway() throws IOException {
        Path files = Processes.ROOT.resolve("deploy/gateway");
        Files.writeString(
                folder.resolve("nginx.conf"),
                mapped(Files.readString(files.resolve("nginx.conf")))
                        .replace("listen ", "listen " + address("gateway") + ":"));
        // The services' names become addresses, so nginx never asks its resolver.
        Files.writeString(folder.resolve("addresses.conf"), mapped(Files.readString(files.resolve("compose.conf"))));
        processes.start(
                "gateway",
                Map.of(),
                Files.exists(Path.of("/usr/sbin/nginx")) ? "/usr/sbin/nginx" : "nginx",
                "-e",
                "stderr",
                "-g",
                "master_process off;",
                "-p",
                folder.toString(),
                "-c",
                "nginx.conf");
    }

    /** There is no DNS here, so the addresses that it would give are listed, with the label that it would add. */
    private void startPrometheus(List<String> containers) throws IOException {
        Path files = Processes.ROOT.resolve("deploy/prometheus");
        JsonNode config = yaml(Files.readString(files.resolve("prometheus.yml"))
                .replace("alerts.yml", files.resolve("alerts.yml").toString())
                .replace(
                        "/tmp/epiloop-token",
                        Files.writeString(folder.resolve("token"), TOKEN + "\n").toString()));
        ObjectNode job = config.withObject("/scrape_configs/0");
        List<Object> targets = new ArrayList<>();
        job.remove("dns_sd_configs")
                .get(0)
                .get("names")
                .forEach(name -> targets.add(Map.of(
                        "labels",
                        Map.of("__meta_dns_name", name.asText()),
                        "targets",
                        containers.stream()
                                .filter(container -> container.startsWith(name.asText()))
                                .map(container -> address(container) + ":" + port)
                                .toList())));
        job.putPOJO("static_configs", targets);
        Files.writeString(folder.resolve("prometheus.yml"), config.toString());
        processes.start(
                "prometheus",
                Map.of(),
                "prometheus",
                "--config.file=prometheus.yml",
                "--storage.tsdb.path=tsdb",
                "--web.listen-address=" + prometheus.base().replace("http://", ""));
    }

    @Override
    public void close() throws IOException {
        processes.close();
        backends.close();
    }
}
