package io.epiloop.cli;

import io.epiloop.platform.DataFolder;
import io.epiloop.platform.Platform;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that point the embedded services to an existing Kafka or PostgreSQL. */
final class BackendOptions {
    @Option(
            names = "--kafka",
            paramLabel = "HOST:PORT",
            defaultValue = "${env:EPILOOP_KAFKA}",
            description = "Use this Kafka cluster in place of an embedded broker.")
    private @Nullable String kafka;

    @Option(
            names = "--database",
            paramLabel = "JDBC_URL",
            defaultValue = "${env:EPILOOP_DATABASE}",
            description =
                    "Use this PostgreSQL in place of an embedded one; EPILOOP_DATABASE_USER and EPILOOP_DATABASE_PASSWORD log in.")
    private @Nullable String database;

    boolean anyGiven() {
        return kafka != null || database != null;
    }

    Platform.Plan plan(DataFolder folder, int port) {
        if (database != null && !database.startsWith("jdbc:postgresql:")) {
            throw CommandFailure.badInput("--database takes a URL such as jdbc:postgresql://HOST:5432/NAME");
        }
        if (kafka != null && !kafka.matches("[^,\\s]+:\\d{1,5}(,[^,\\s]+:\\d{1,5})*")) {
            throw CommandFailure.badInput("--kafka takes HOST:PORT, or several with commas between");
        }
        return new Platform.Plan(folder, port, kafka, database);
    }
}
