package io.epiloop.platform;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.UUID;

/** A PostgreSQL server on a loopback port, with fsync on and a password that only the folder's owner can read. */
final class Database implements AutoCloseable {
    static final String USER = "epiloop";

    private final Path data;
    private final PostgresPrograms programs;

    Database(DataFolder folder, int port) {
        data = folder.file("-database");
        Path log = folder.file("-database.log");
        try {
            programs = new PostgresPrograms(folder.file("-postgres-17"));
            if (!Files.isDirectory(data)) {
                create(folder);
            }
            programs.handOver(data);
            stopSurvivor();
            Files.deleteIfExists(log);
            // pg_ctl gives the server a session of its own, so Ctrl-C does not reach it before the services have
            // stopped.
            programs.run(
                    "pg_ctl",
                    "start",
                    "-w",
                    "-t",
                    "600",
                    "-D",
                    data.toString(),
                    "-l",
                    log.toString(),
                    "-o",
                    "-p " + port + " -c listen_addresses=" + Ports.LOOPBACK
                            + " -c unix_socket_directories= -c fsync=on -c max_wal_size=256MB");
        } catch (IOException e) {
            throw new PlatformException(
                    "PostgreSQL did not start" + (Files.exists(log) ? " (see " + log + ")" : ""), e);
        }
    }

    static String url(int port) {
        return "jdbc:postgresql://" + Ports.LOOPBACK + ":" + port + "/postgres";
    }

    /** Makes the password if the folder has none yet. */
    static String password(DataFolder folder) throws IOException {
        Path file = passwordFile(folder);
        if (!Files.exists(file) || Files.size(file) == 0) {
            Files.deleteIfExists(file);
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            Files.writeString(file, UUID.randomUUID().toString(), StandardOpenOption.WRITE, StandardOpenOption.SYNC);
        }
        return Files.readString(file).strip();
    }

    private static Path passwordFile(DataFolder folder) {
        return folder.file("-database.password");
    }

    /** The folder gets its name last, so one that has it is complete. */
    private void create(DataFolder folder) throws IOException {
        Path draft = folder.file("-database.new");
        DataFolder.deleteTree(draft);
        programs.handOver(Files.createDirectory(draft));
        programs.run(
                "initdb",
                "-D",
                draft.toString(),
                "-U",
                USER,
                "--pwfile=" + passwordFile(folder),
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C");
        Files.move(draft, data);
    }

    /**
     * A server outlives a platform that was killed. Its process id may since have gone to another program, so only a
     * process that was started on this very data is stopped.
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
