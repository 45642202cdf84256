package io.epiloop.cli.internal.process;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.ObjectName;

/**
 * Leaves some code to the JVM's quick compiler, where the optimising compiler would take more time than it saves. Code that grows hot
 * while it is left out is never optimised.
 */
public final class QuickCompilation {
    /** Shorter work would lose more by loading the JVM's management classes than it would gain. */
    private static final long DELAY_MILLISECONDS = 600;

    /** With more cores than this, the compiler finds an idle one. */
    private static final int FEW_CORES = 4;

    private static final List<String> PLATFORM_LIBRARIES = List.of(
            "kafka/",
            "org/apache/kafka/",
            "scala/",
            "com/yammer/",
            "io/smallrye/",
            "io/quarkus/",
            "io/vertx/",
            "io/netty/",
            "io/micrometer/",
            "io/agroal/",
            "org/jboss/",
            "org/jdbi/",
            "org/flywaydb/",
            "jdk/internal/org/objectweb/",
            "jdk/internal/loader/",
            "java/lang/ClassLoader",
            "java/lang/invoke/Invoker",
            "java/lang/invoke/InnerClass",
            "java/util/jar/",
            "java/util/zip/ZipFile",
            "java/net/UR");

    private boolean isOver;
    private boolean isInForce;

    private QuickCompilation() {}

    /**
     * For the libraries of the embedded platform, from now on. On two cores, optimising them takes a quarter of the machine for the first
     * minutes of a closed loop, and running them takes a tenth.
     */
    public static void ofPlatformLibraries() {
        if (Runtime.getRuntime().availableProcessors() <= FEW_CORES) {
            leaveOut(PLATFORM_LIBRARIES);
        }
    }

    /**
     * For all code, during long work that a command does once before it ends. The optimising compiler spends longer on the reader of a
     * national model than the reading takes, which doubles the wait on one core.
     */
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
        isInForce = !isOver && leaveOut(List.of(""));
    }

    /** For the classes whose names start in one of these ways. False if the JVM could not be told. */
    private static boolean leaveOut(List<String> prefixes) {
        String patterns =
                prefixes.stream().map(prefix -> '"' + prefix + "*.*\"").collect(Collectors.joining(","));
        try {
            Path file = Files.createTempFile("epiloop-compiler", ".json");
            try {
                Files.writeString(file, "[{match: [" + patterns + "], c2: {Exclude: true}}]");
                return tellJvm("compilerDirectivesAdd", '"' + file.toString() + '"');
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            // Without a temporary folder the work only takes longer.
            return false;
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
