package io.epiloop.postgres.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.UUID;
import org.apache.commons.io.FileUtils;

/** A PostgreSQL server on a loopback port, with fsync on and a password that only the folder's owner can read. */
public final class PostgresServer implements AutoCloseable {
    public static final String USER = "epiloop";

    private static final String LOOPBACK = "127.0.0.1";

    private final Path data;
    private final PostgresPrograms programs;

    /**
     * Starts the server, and returns when it accepts connections.
     *
     * @param home where the programs are unpacked, unless they are there already
     * @param data the data folder, which is created if it is missing; the log and the password lie beside it
     */
    public PostgresServer(Path home, Path data, int port) throws IOException {
        this.data = data;
        this.programs = new PostgresPrograms(home);
        if (!Files.isDirectory(data)) {
            create();
        }
        programs.setOwner(data);
        stopSurvivor();
        Files.deleteIfExists(log(data));
        // pg_ctl gives the server a session of its own, so Ctrl-C does not reach it before the services have stopped.
        programs.run(
                "pg_ctl",
                "start",
                "-w",
                "-t",
                "600",
                "-D",
                data.toString(),
                "-l",
                log(data).toString(),
                "-o",
                "-p " + port + " -c listen_addresses=" + LOOPBACK
                        + " -c unix_socket_directories= -c fsync=on -c max_wal_size=256MB");
    }

    public static String url(int port) {
        return "jdbc:postgresql://" + LOOPBACK + ":" + port + "/postgres";
    }

    public static Path log(Path data) {
        return beside(data, ".log");
    }

    /** Returns the password of {@link #USER}, and makes one if the data folder has none yet. */
    public static String password(Path data) throws IOException {
        Path file = passwordFile(data);
        if (!Files.exists(file) || Files.size(file) == 0) {
            Files.deleteIfExists(file);
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            Files.writeString(file, UUID.randomUUID().toString(), StandardOpenOption.WRITE, StandardOpenOption.SYNC);
        }
        return Files.readString(file).strip();
    }

    private static Path passwordFile(Path data) {
        return beside(data, ".password");
    }

    private static Path beside(Path data, String suffix) {
        return data.resolveSibling(data.getFileName() + suffix);
    }

    /** Fills a draft folder and then renames it, so that an interrupted start leaves no half-made database. */
    private void create() throws IOException {
        // initdb reads the password from its file, so the file must exist.
        password(data);
        Path draft = beside(data, ".new");
        FileUtils.deleteDirectory(draft.toFile());
        programs.setOwner(Files.createDirectory(draft));
        programs.run(
                "initdb",
                "-D",
                draft.toString(),
                "-U",
                USER,
                "--pwfile=" + passwordFile(data),
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C");
        Files.move(draft, data);
    }

    /**
     * Stops a server that was left running when the process that started it was killed. The recorded process id may
     * since have gone to another program, so only a PostgreSQL that was started on this data folder is stopped.
     */
    private void stopSurvivor() throws IOException {
        Path pidFile = data.resolve("postmaster.pid");
        if (!Files.exists(pidFile)) {
            return;
        }
        List<String> lines = Files.readAllLines(pidFile);
        boolean survives = lines.size() > 1
                && lines.get(0).matches("\\d{1,18}")
                && ProcessHandle.of(Long.parseLong(lines.get(0)))
                        .flatMap(process -> process.info().commandLine())
                        .filter(line -> line.contains("postgres -D " + lines.get(1) + " "))
                        .isPresent()
                && Files.exists(Path.of(lines.get(1)))
                && Files.isSameFile(Path.of(lines.get(1)), data);
        if (survives) {
            close();
        } else {
            Files.delete(pidFile);
        }
    }

    @Override
    public void close() throws IOException {
        programs.run("pg_ctl", "stop", "-w", "-m", "fast", "-D", data.toString());
    }
}
