package io.epiloop.platform;

import static org.awaitility.Awaitility.await;

import io.epiloop.system.Processes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** A Kafka broker and a PostgreSQL server, each a process of its own. */
public final class Backends implements AutoCloseable {
    public static final String SASL_PASSWORD = "the-brokers-secret";

    private final int kafkaPort = Ports.free();
    private final int databasePort = Ports.free();
    private final Path folder;
    private final Processes processes;
    private final boolean sasl;
    private final String password;
    private Process broker;
    private Database database;

    public Backends(Path folder, Processes processes) throws IOException {
        this(folder, processes, false);
    }

    public Backends(Path folder, Processes processes, boolean sasl) throws IOException {
        this.folder = folder;
        this.processes = processes;
        this.sasl = sasl;
        startBroker();
        password = Database.password(new DataFolder(folder));
        database = new Database(new DataFolder(folder), databasePort);
        awaitBroker();
    }

    private void startBroker() throws IOException {
        broker = processes.start(
                "broker",
                Map.of(),
                Processes.JAVA,
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Backends.class.getName(),
                folder.resolve("kafka").toString(),
                Integer.toString(kafkaPort),
                Boolean.toString(sasl));
    }

    private void awaitBroker() {
        await().atMost(Processes.PATIENCE)
                .until(() -> processes.output("broker").contains("broker is up"));
    }

    /** The broker's process. */
    public static void main(String[] arguments) throws Exception {
        java.util.logging.Logger.getLogger("").setLevel(java.util.logging.Level.WARNING);
        Map<String, String> settings =
                new HashMap<>(Map.of("broker.session.timeout.ms", "3000", "broker.heartbeat.interval.ms", "500"));
        if (Boolean.parseBoolean(arguments[2])) {
            settings.putAll(Map.of(
                    "listener.security.protocol.map",
                    "PLAINTEXT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                    "inter.broker.listener.name",
                    "PLAINTEXT",
                    "sasl.enabled.mechanisms",
                    "PLAIN",
                    "sasl.mechanism.inter.broker.protocol",
                    "PLAIN",
                    "listener.name.plaintext.plain.sasl.jaas.config",
                    login().replace(";", " user_epiloop=\"" + SASL_PASSWORD + "\";")));
        }
        try (Broker unused = new Broker(Path.of(arguments[0]), Integer.parseInt(arguments[1]), settings)) {
            System.out.println("broker is up");
            // Ends with the test's process, if nothing ends it before.
            System.in.transferTo(OutputStream.nullOutputStream());
        }
    }

    private static String login() {
        return "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"epiloop\" password=\""
                + SASL_PASSWORD + "\";";
    }

    /** Kills it, and starts it again on its log. */
    public void crashBroker() throws Exception {
        broker.destroyForcibly().waitFor();
        startBroker();
        awaitBroker();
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
        return Ports.LOOPBACK + ":" + kafkaPort;
    }

    public String databaseAddress() {
        return Ports.LOOPBACK + ":" + databasePort;
    }

    public String password() {
        return password;
    }

    public Map<String, String> environment() {
        Map<String, String> environment = new HashMap<>(Map.of(
                "EPILOOP_KAFKA",
                kafka(),
                "EPILOOP_DATABASE",
                Database.url(databasePort),
                "EPILOOP_DATABASE_USER",
                Database.USER,
                "EPILOOP_DATABASE_PASSWORD",
                password));
        if (sasl) {
            environment.putAll(Map.of(
                    "KAFKA_SECURITY_PROTOCOL",
                    "SASL_PLAINTEXT",
                    "KAFKA_SASL_MECHANISM",
                    "PLAIN",
                    "KAFKA_SASL_JAAS_CONFIG",
                    login()));
        }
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
