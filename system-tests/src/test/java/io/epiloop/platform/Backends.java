package io.epiloop.platform;

import static org.awaitility.Awaitility.await;

import io.epiloop.system.Processes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;

/** A Kafka broker and a PostgreSQL server, each a process of its own. */
public final class Backends implements AutoCloseable {
    private final int kafkaPort = Ports.free();
    private final int databasePort = Ports.free();
    private final String password;
    private final Database database;

    public Backends(Path folder, Processes processes) throws IOException {
        processes.start(
                "broker",
                Map.of(),
                Processes.JAVA,
                "-Xmx512m",
                "-cp",
                System.getProperty("java.class.path"),
                Backends.class.getName(),
                folder.resolve("kafka").toString(),
                Integer.toString(kafkaPort));
        DataFolder data = new DataFolder(folder);
        password = Database.password(data);
        database = new Database(data, databasePort);
        await().atMost(Processes.PATIENCE)
                .until(() -> processes.output("broker").contains("broker is up"));
    }

    /** The broker's process. */
    public static void main(String[] arguments) throws Exception {
        java.util.logging.Logger.getLogger("").setLevel(java.util.logging.Level.WARNING);
        try (Broker unused = new Broker(Path.of(arguments[0]), Integer.parseInt(arguments[1]))) {
            System.out.println("broker is up");
            // Ends with the test's process, if nothing ends it before.
            System.in.transferTo(OutputStream.nullOutputStream());
        }
    }

    public static int freePort() {
        return Ports.free();
    }

    public String kafka() {
        return Ports.LOOPBACK + ":" + kafkaPort;
    }

    public Map<String, String> environment() {
        return Map.of(
                "EPILOOP_KAFKA",
                kafka(),
                "EPILOOP_DATABASE",
                Database.url(databasePort),
                "EPILOOP_DATABASE_USER",
                Database.USER,
                "EPILOOP_DATABASE_PASSWORD",
                password);
    }

    /** The first column of the first row. */
    public String query(String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(Database.url(databasePort), Database.USER, password);
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            return rows.next() ? rows.getString(1) : "";
        }
    }

    @Override
    public void close() throws IOException {
        database.close();
    }
}
