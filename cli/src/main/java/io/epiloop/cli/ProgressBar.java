package io.epiloop.cli;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Shows progress on standard error: one line that redraws itself on a terminal, and plain lines anywhere else. */
final class ProgressBar implements AutoCloseable {
    private static final int WIDTH = 24;

    /** Java cannot tell whether standard error is a terminal, so the launcher script sets this property. */
    private final boolean onTerminal = Boolean.getBoolean("epiloop.terminal");

    private final long startedAt = System.nanoTime();
    private double shownAtSeconds;
    private long shown;
    private boolean lineOpen;

    void show(long done, long total, @Nullable String stage) {
        double seconds = (double) (System.nanoTime() - startedAt) / 1e9;
        if ((done < total || done == shown) && seconds - shownAtSeconds < (onTerminal ? 0.1 : 5)) {
            return;
        }
        shown = done;
        shownAtSeconds = seconds;
        String line = describe(done, total, seconds)
                + (stage == null || stage.isEmpty() ? "" : "; " + Terminal.printable(stage));
        if (onTerminal) {
            int filled = (int) (WIDTH * done / Math.max(1, Math.max(done, total)));
            System.err.print("\r[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + line + "\033[K");
            lineOpen = true;
        } else {
            System.err.println(line);
        }
    }

    static String describe(long done, long total, double seconds) {
        String count = String.format(Locale.ROOT, "%,d of %s", done, Terminal.count(total, "replicate"));
        if (done == 0) {
            return count;
        }
        double rate = (double) done / seconds;
        return count
                + String.format(Locale.ROOT, rate < 10 ? ", %.2f/s, " : ", %,.0f/s, ", rate)
                + (done == total
                        ? "took " + Terminal.duration(seconds)
                        : Terminal.duration((double) (total - done) / rate) + " left");
    }

    @Override
    public void close() {
        if (lineOpen) {
            System.err.println();
        }
    }
}
