package io.epiloop.platform;

import java.io.IOException;
import java.net.URI;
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

    /** Locks the folder until this process ends. Returns false if the folder is in use. */
    public boolean tryLock() {
        try {
            Files.createDirectories(Objects.requireNonNullElse(root.getParent(), root));
            Files.createDirectories(root, PRIVATE);
            boolean taken = lock().tryTake();
            if (taken) {
                Files.deleteIfExists(file(".url"));
                // The user may have chosen a folder that others can read, so the log itself is made private.
                Files.setPosixFilePermissions(
                        Files.write(log(), new byte[0], StandardOpenOption.CREATE, StandardOpenOption.APPEND),
                        PosixFilePermissions.fromString("rw-------"));
            }
            return taken;
        } catch (IOException e) {
            throw new PlatformException("cannot use the data folder " + root, e);
        }
    }

    /** The address of the {@code serve} that holds the folder, once it is ready. */
    public Optional<URI> server() {
        try {
            return Files.exists(file(".url")) && lock().isServing()
                    ? Optional.of(URI.create(Files.readString(file(".url")).strip()))
                    : Optional.empty();
        } catch (IOException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    public void announce(URI server) throws IOException {
        Files.move(Files.writeString(file(".url.new"), server + "\n"), file(".url"), StandardCopyOption.ATOMIC_MOVE);
        lock().markServing();
    }

    public Path log() {
        return file(".log");
    }

    Path file(String suffix) {
        return root.resolve("epiloop" + suffix);
    }

    private FolderLock lock() throws IOException {
        return FolderLock.of(root, "epiloop.lock");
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
