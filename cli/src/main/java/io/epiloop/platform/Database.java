package io.epiloop.platform;

import io.epiloop.postgres.internal.PostgresServer;
import io.epiloop.postgres.internal.PostgresUnavailableException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The embedded PostgreSQL of a platform, with its files in the platform's data folder. */
final class Database implements AutoCloseable {
    static final String USER = PostgresServer.USER;

    private final PostgresServer server;
    private final Path data;
    private volatile boolean closed;

    Database(DataFolder folder, int port) {
        data = data(folder);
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

    /** Calls the listener with a sentence for the user if the server ends before {@link #close}. */
    void onDeath(Consumer<String> listener) throws IOException {
        long pid = Long.parseLong(
                Files.readAllLines(data.resolve("postmaster.pid")).get(0));
        var unused = ProcessHandle.of(pid)
                .map(ProcessHandle::onExit)
                .orElse(CompletableFuture.completedFuture(null))
                .thenRun(() -> {
                    if (!closed) {
                        closed = true;
                        listener.accept(
                                "the embedded PostgreSQL stopped or was killed (see " + PostgresServer.log(data) + ")");
                    }
                });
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
        if (!closed) {
            closed = true;
            server.close();
        }
    }
}
