package io.epiloop.platform;

import io.epiloop.postgres.internal.PostgresServer;
import io.epiloop.postgres.internal.PostgresUnavailableException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The embedded PostgreSQL of a platform, with its files in the platform's data folder. */
final class Database implements AutoCloseable {
    static final String USER = PostgresServer.USER;

    private final PostgresServer server;

    Database(DataFolder folder, int port) {
        try {
            server = new PostgresServer(folder.file("-postgres-17"), data(folder), port);
        } catch (PostgresUnavailableException e) {
            throw new PlatformException(String.valueOf(e.getMessage()));
        } catch (IOException e) {
            Path log = PostgresServer.log(data(folder));
            throw new PlatformException(
                    "PostgreSQL did not start" + (Files.exists(log) ? " (see " + log + ")" : ""), e);
        }
    }

    static String url(int port) {
        return PostgresServer.url(port);
    }

    static String password(DataFolder folder) throws IOException {
        return PostgresServer.password(data(folder));
    }

    private static Path data(DataFolder folder) {
        return folder.file("-database");
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
