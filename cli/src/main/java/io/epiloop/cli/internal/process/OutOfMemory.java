package io.epiloop.cli.internal.process;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Says which memory a command ran out of, and what helps. */
public final class OutOfMemory {
    private static final long MIB = 1 << 20;
    private static final long GIB = 1 << 30;
    private static final int MOST_CAUSES = 20;

    private OutOfMemory() {}

    /** Empty for another failure. The causes count too, because futures wrap the errors of their threads. */
    public static Optional<String> advice(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MOST_CAUSES)
                .filter(OutOfMemoryError.class::isInstance)
                .reduce((outer, inner) -> inner)
                .map(error -> advice(
                        Objects.toString(error.getMessage(), "Java heap space"),
                        Runtime.getRuntime().maxMemory()));
    }

    static String advice(String cause, long heapBytes) {
        if (cause.contains("native thread")) {
            return "the system allows no more threads; raise 'ulimit -u', or give simulate fewer --threads";
        }
        if (cause.toLowerCase(Locale.ROOT).contains("array")) {
            return "ran out of memory (" + cause + "), and a larger heap would not help; make the model smaller, or"
                    + " record fewer series and days under 'outputs'";
        }
        return String.format(
                Locale.ROOT,
                "ran out of memory with a heap of %,d MiB. Raise it, for example with EPILOOP_JAVA_OPTS=-Xmx%dg. To need"
                        + " less, give simulate fewer --threads, or record fewer series and days under 'outputs'.",
                heapBytes / MIB,
                (2 * heapBytes + GIB - 1) / GIB);
    }
}
