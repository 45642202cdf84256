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
 * Where an embedded platform keeps its files. One platform at a time holds the folder's lock, which the system frees
 * however the process ends. All names start with {@code epiloop}, so that nothing of the user's is touched.
 */
public final class DataFolder {
    static final FileAttribute<?> PRIVATE =
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"));

    private final Path root;
    private @Nullable FileChannel lock;

    /** Null stands for the user's own folder. */
    public DataFolder(@Nullable Path chosen) {
        root = (chosen == null ? usersOwn() : chosen).toAbsolutePath().normalize();
    }

    private static Path usersOwn() {
        Map<String, String> environment = System.getenv();
        String shared = environment.getOrDefault("XDG_DATA_HOME", "");
        Path home = Path.of(environment.getOrDefault("HOME", System.getProperty("user.home")));
        return (shared.isEmpty() ? home.resolve(".local/share") : Path.of(shared)).resolve("epiloop");
    }

    /** Takes the folder for the rest of this process's life, unless another process has it. */
    public boolean tryLock() {
        try {
            Files.createDirectories(Objects.requireNonNullElse(root.getParent(), root));
            Files.createDirectories(root, PRIVATE);
            lock = lockedChannel();
            if (lock != null) {
                Files.deleteIfExists(file(".url"));
                // The folder may be one of the user's that others can read.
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
