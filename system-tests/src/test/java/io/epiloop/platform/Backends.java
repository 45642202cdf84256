package io.epiloop.platform;

import static org.awaitility.Awaitility.await;

import io.epiloop.system.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Kafka, by default one broker, and a PostgreSQL server, each a process of its own. */
public final class Backends implements AutoCloseable {
    public static final String SASL_PASSWORD = "the-brokers-secret";

    /** Brokers that are starting, and the variables with which a service reaches them. */
    public record Kafka(List<BrokerProcess> brokers, Map<String, String> environment) {}

    private final int databasePort = Ports.free();
    private final Path folder;
    private final Kafka kafka;
    private final String password;
    private Database database;

    public Backends(Path folder, Processes processes) throws IOException {
        this(folder, processes, false);
    }

    public Backends(Path folder, Processes processes, boolean sasl) throws IOException {
        this(folder, oneBroker(folder, processes, sasl));
    }

    public Backends(Path folder, Kafka kafka) throws IOException {
        this.folder = folder;
        this.kafka = kafka;
        password = Database.password(new DataFolder(folder));
        database = new Database(new DataFolder(folder), databasePort);
        try {
            for (BrokerProcess broker : kafka.brokers()) {
                broker.awaitUp();
            }
        } catch (RuntimeException | AssertionError e) {
            close();
            throw e;
        }
    }

    private static Kafka oneBroker(Path folder, Processes processes, boolean sasl) throws IOException {
        int port = Ports.free();
        Map<String, String> settings = new HashMap<>();
        Map<String, String> environment = new HashMap<>(Map.of("EPILOOP_KAFKA", Ports.LOOPBACK + ":" + port));
        if (sasl) {
            settings.put("listener.security.protocol.map", "PLAINTEXT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT");
            settings.put("inter.broker.listener.name", "PLAINTEXT");
            settings.put("sasl.enabled.mechanisms", "PLAIN");
            settings.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
            settings.put(
                    "listener.name.plaintext.plain.sasl.jaas.config",
                    login().replace(";", " user_epiloop=\"" + SASL_PASSWORD + "\";"));
            environment.put("KAFKA_SECURITY_PROTOCOL", "SASL_PLAINTEXT");
            environment.put("KAFKA_SASL_MECHANISM", "PLAIN");
            environment.put("KAFKA_SASL_JAAS_CONFIG", login());
        }
        return new Kafka(List.of(new BrokerProcess("broker", folder, processes, port, settings)), environment);
    }

    private static String login() {
        return "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"epiloop\" password=\""
                + SASL_PASSWORD + "\";";
    }

    /** Kills the first broker, and starts it again on its log. */
    public void crashBroker() throws Exception {
        BrokerProcess broker = kafka.brokers().get(0);
        broker.kill();
        broker.start();
        broker.awaitUp();
    }

    /** Kills the server that this object started, with all its sessions, and starts it again. */
    public void crashDatabase() throws IOException {
        ProcessHandle server = ProcessHandle.of(
                        Long.parseLong(Files.readAllLines(folder.resolve("epiloop-database/postmaster.pid"))
                                .get(0)))
                .orElseThrow();
        Stream.concat(server.descendants().toList().stream(), Stream.of(server))
                .forEach(ProcessHandle::destroyForcibly);
        await().atMost(Processes.PATIENCE)
                .pollDelay(Duration.ofSeconds(1))
                .ignoreExceptions()
                .untilAsserted(() -> database = new Database(new DataFolder(folder), databasePort));
    }

    public static int freePort() {
        return Ports.free();
    }

    public String kafka() {
        return kafka.environment().get("EPILOOP_KAFKA");
    }

    public String databaseAddress() {
        return Ports.LOOPBACK + ":" + databasePort;
    }

    public int databasePort() {
        return databasePort;
    }

    public String password() {
        return password;
    }

    public Map<String, String> environment() {
        Map<String, String> environment = new HashMap<>(kafka.environment());
        environment.put("EPILOOP_DATABASE", Database.url(databasePort));
        environment.put("EPILOOP_DATABASE_USER", Database.USER);
        environment.put("EPILOOP_DATABASE_PASSWORD", password);
        return environment;
    }

    /** The first column of the first row, if there is one. */
    public String query(String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(Database.url(databasePort), Database.USER, password);
                Statement statement = connection.createStatement()) {
            return statement.execute(sql) && statement.getResultSet().next()
                    ? statement.getResultSet().getString(1)
                    : "";
        }
    }

    @Override
    public void close() throws IOException {
        database.close();
    }
}
