package io.epiloop.platform;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The lock file of a data folder. Its first byte is locked by the process that uses the folder, and its second once that
 * process serves others. So asking whether a server is there never gets in the way of one that is starting.
 *
 * <p>A process loses its POSIX locks on a file when it closes any channel to that file, and the garbage collector closes
 * a channel that nothing refers to. So a process opens each lock file once, and keeps it open until it ends.
 */
final class FolderLock {
    private static final long IN_USE = 0;
    private static final long SERVING = 1;
    private static final Map<Path, FolderLock> OPEN = new HashMap<>();

    private final FileChannel channel;
    private @Nullable FileLock inUse;
    private @Nullable FileLock serving;

    private FolderLock(Path file) throws IOException {
        channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
    }

    /** The folder must exist. */
    static synchronized FolderLock of(Path folder, String name) throws IOException {
        Path file = folder.toRealPath().resolve(name);
        FolderLock lock = OPEN.get(file);
        if (lock == null) {
            lock = new FolderLock(file);
            OPEN.put(file, lock);
        }
        return lock;
    }

    /** False if the folder is in use, by this process or another. */
    synchronized boolean tryTake() throws IOException {
        if (inUse != null) {
            return false;
        }
        inUse = channel.tryLock(IN_USE, 1, false);
        return inUse != null;
    }

    synchronized void markServing() throws IOException {
        if (serving == null) {
            serving = channel.lock(SERVING, 1, false);
        }
    }

    synchronized boolean isServing() throws IOException {
        if (serving != null) {
            return true;
        }
        // The lock is shared, so that two processes that ask at once do not take each other for a server.
        try (FileLock free = channel.tryLock(SERVING, 1, true)) {
            return free == null;
        }
    }
}
