package io.epiloop.support.internal;

import java.util.Locale;

/** Tells the user of a process that ran out of memory how large its heap is, and how to raise it. */
public final class MemoryAdvice {
    private static final long MIB = 1 << 20;
    private static final long GIB = 1 << 30;

    private MemoryAdvice() {}

    /** Such as "its heap is 512 MiB; raise it, for example with EPILOOP_JAVA_OPTS=-Xmx1g". */
    public static String text() {
        // Only the launcher sets this property, and only the launcher reads EPILOOP_JAVA_OPTS.
        return text(Runtime.getRuntime().maxMemory(), System.getProperty("epiloop.terminal") != null);
    }

    static String text(long heapBytes, boolean isCommand) {
        String doubled = "-Xmx" + (2 * heapBytes + GIB - 1) / GIB + "g";
        return String.format(
                Locale.ROOT,
                "its heap is %,d MiB; raise it, for example with %s",
                heapBytes / MIB,
                isCommand
                        ? "EPILOOP_JAVA_OPTS=" + doubled
                        : "the Java option " + doubled + ", or raise the memory limit of its container");
    }

    /** Also looks at the causes, because the JDBC driver and futures wrap the error in their own exceptions. */
    public static boolean appliesTo(Throwable failure) {
        return Causes.of(failure).stream().anyMatch(OutOfMemoryError.class::isInstance);
    }
}
