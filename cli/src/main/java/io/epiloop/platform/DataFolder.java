package io.epiloop.platform;

import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The folder in which an embedded platform keeps its files. One platform at a time holds the folder's lock, and the
 * operating system frees it even if the process is killed. Every file name starts with {@code epiloop}, so that the
 * user's own files in the folder are never touched.
 */
public final class DataFolder {
    static final FileAttribute<?> PRIVATE =
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"));

    private final Path root;
    private @Nullable FileChannel lock;

    /** If {@code chosen} is null, the folder is {@code epiloop} under XDG_DATA_HOME or ~/.local/share. */
    public DataFolder(@Nullable Path chosen) {
        root = (chosen == null ? defaultFolder() : chosen).toAbsolutePath().normalize();
    }

    private static Path defaultFolder() {
        Map<String, String> environment = System.getenv();
        String shared = environment.getOrDefault("XDG_DATA_HOME", "");
        Path home = Path.of(environment.getOrDefault("HOME", System.getProperty("user.home")));
        return (shared.isEmpty() ? home.resolve(".local/share") : Path.of(shared)).resolve("epiloop");
    }

    /** Locks the folder until this process ends. Returns false if another process holds the lock. */
    public boolean tryLock() {
        try {
            Files.createDirectories(Objects.requireNonNullElse(root.getParent(), root));
            Files.createDirectories(root, PRIVATE);
            lock = lockedChannel();
            if (lock != null) {
                Files.deleteIfExists(file(".url"));
                // The user may have chosen a folder that others can read, so the log itself is made private.
                Files.setPosixFilePermissions(
                        Files.write(log(), new byte[0], StandardOpenOption.CREATE, StandardOpenOption.APPEND),
                        PosixFilePermissions.fromString("rw-------"));
            }
            return lock != null;
        } catch (IOException e) {
            throw new PlatformException("cannot use the data folder " + root, e);
        }
    }

    /** The address of the {@code serve} that holds the folder, once it is ready. */
    public Optional<URI> server() {
        try {
            URI address = URI.create(Files.readString(file(".url")).strip());
            try (FileChannel free = lockedChannel()) {
                return free == null ? Optional.of(address) : Optional.empty();
            }
        } catch (IOException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    public void announce(URI server) throws IOException {
        Files.move(Files.writeString(file(".url.new"), server + "\n"), file(".url"), StandardCopyOption.ATOMIC_MOVE);
    }

    public Path log() {
        return file(".log");
    }

    Path file(String suffix) {
        return root.resolve("epiloop" + suffix);
    }

    private @Nullable FileChannel lockedChannel() throws IOException {
        FileChannel channel = FileChannel.open(file(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() != null) {
            return channel;
        }
        channel.close();
        return null;
    }

    static void deleteTree(Path top) throws IOException {
        if (Files.exists(top)) {
            try (Stream<Path> paths = Files.walk(top)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }

    @Override
    public String toString() {
        return root.toString();
    }
}
