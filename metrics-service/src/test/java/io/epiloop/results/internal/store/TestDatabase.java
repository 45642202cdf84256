package io.epiloop.results.internal.store;

import io.epiloop.postgres.internal.PostgresServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.postgresql.ds.PGSimpleDataSource;

/** Gives tests a {@link DataSource} of a real PostgreSQL with the service's schema. All test classes share one server. */
final class TestDatabase implements ParameterResolver {
    private record Running(PostgresServer server, DataSource source) implements AutoCloseable {
        @Override
        public void close() throws IOException {
            server.close();
        }
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == DataSource.class;
    }

    /** JUnit closes what is in the root store, and so stops the server, after the last test. */
    @Override
    public DataSource resolveParameter(ParameterContext parameter, ExtensionContext context) {
        return context.getRoot()
                .getStore(ExtensionContext.Namespace.GLOBAL)
                .getOrComputeIfAbsent(Running.class, key -> start(), Running.class)
                .source();
    }

    /** The programs and the data stay under target/, which spares later builds some seconds. The schemas are made anew. */
    private static Running start() {
        try {
            Path folder = Files.createDirectories(Path.of("target", "postgres").toAbsolutePath());
            Path data = folder.resolve("data");
            int port = freePort();
            PGSimpleDataSource source = new PGSimpleDataSource();
            source.setUrl(PostgresServer.url(port));
            source.setUser(PostgresServer.USER);
            source.setPassword(PostgresServer.password(data));
            source.setCurrentSchema("results");
            PostgresServer server = new PostgresServer(folder.resolve("programs"), data, port);
            try {
                Jdbi.create(source).useHandle(sql -> sql.execute("drop schema if exists results, reports cascade"));
                Flyway.configure()
                        .dataSource(source)
                        .schemas("results")
                        .locations("db/results")
                        .load()
                        .migrate();
            } catch (RuntimeException e) {
                server.close();
                throw e;
            }
            return new Running(server, source);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
