package io.epiloop.cli.internal.process;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.ObjectName;

/**
 * Leaves long work that is done only once to the JVM's quick compiler. The optimising compiler spends longer on the reader
 * of a national model than the reading takes, which doubles the wait on one core.
 *
 * <p>Code that grows hot meanwhile is never optimised, so this suits only a command that is about to end.
 */
public final class QuickCompilation {
    /** Shorter work would lose more by loading the JVM's management classes than it would gain. */
    private static final long DELAY_MILLISECONDS = 600;

    private static final String DIRECTIVE = "[{match: \"*.*\", c2: {Exclude: true}}]";

    private boolean isOver;
    private boolean isInForce;

    private QuickCompilation() {}

    public static <T> T during(Supplier<T> work) {
        QuickCompilation compilation = new QuickCompilation();
        CompletableFuture.delayedExecutor(DELAY_MILLISECONDS, TimeUnit.MILLISECONDS, Runnable::run)
                .execute(compilation::begin);
        try {
            return work.get();
        } finally {
            compilation.end();
        }
    }

    private synchronized void begin() {
        if (isOver) {
            return;
        }
        try {
            Path file = Files.createTempFile("epiloop-compiler", ".json");
            try {
                Files.writeString(file, DIRECTIVE);
                isInForce = tellJvm("compilerDirectivesAdd", '"' + file.toString() + '"');
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            // Without a temporary folder the work only takes longer.
        }
    }

    private synchronized void end() {
        isOver = true;
        if (isInForce) {
            tellJvm("compilerDirectivesRemove");
        }
    }

    /** False if this JVM has no such diagnostic command. */
    private static boolean tellJvm(String command, String... arguments) {
        boolean isBare = arguments.length == 0;
        try {
            ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            command,
                            isBare ? new Object[0] : new Object[] {arguments},
                            isBare ? new String[0] : new String[] {String[].class.getName()});
            return true;
        } catch (JMException | JMRuntimeException e) {
            return false;
        }
    }
}
