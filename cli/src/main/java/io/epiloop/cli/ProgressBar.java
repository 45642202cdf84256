package io.epiloop.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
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

    /** @param simulated the replicates that are done, and the part of those under way that has been simulated */
    void show(long done, double simulated, long total, @Nullable String stage) {
        double seconds = (double) (System.nanoTime() - startedAt) / 1e9;
        if ((done < total || done == shown)
                && seconds - shownAtSeconds < (onTerminal ? 0.1 : shownAtSeconds == 0 ? 3 : 5)) {
            return;
        }
        shown = done;
        shownAtSeconds = seconds;
        String line = describe(done, simulated, total, seconds)
                + (stage == null || stage.isEmpty() ? "" : "; " + Terminal.printable(stage));
        if (onTerminal) {
            int filled = (int) (WIDTH * simulated / Math.max(1, Math.max(simulated, (double) total)));
            System.err.print("\r[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + line + "\033[K");
            lineOpen = true;
        } else {
            System.err.println(line);
        }
    }

    static String describe(long done, double simulated, long total, double seconds) {
        String count = String.format(Locale.ROOT, "%,d of %s", done, Terminal.count(total, "replicate"));
        if (simulated == 0) {
            return count;
        }
        double rate = simulated / seconds;
        return count
                + (done == total ? "" : ", " + percent(simulated, total) + " simulated")
                + ", " + (rate < 10 ? twoDigits(rate) : String.format(Locale.ROOT, "%,.0f", rate)) + "/s, "
                + (done == total
                        ? "took " + Terminal.duration(seconds)
                        : Terminal.duration(((double) total - simulated) / rate) + " left");
    }

    /** It is rounded down, so 100% means all. A tiny share keeps its digits, so a long run is seen to move. */
    static String percent(double simulated, long total) {
        double percent = Math.min(100, 100 * simulated / (double) Math.max(1, total));
        return BigDecimal.valueOf(percent)
                        .round(new MathContext(2, RoundingMode.DOWN))
                        .stripTrailingZeros()
                        .toPlainString()
                + "%";
    }

    /** Two decimals, or two significant digits if that says more. */
    private static String twoDigits(double rate) {
        return rate < 0.1
                ? BigDecimal.valueOf(rate).round(new MathContext(2)).toPlainString()
                : String.format(Locale.ROOT, "%.2f", rate);
    }

    @Override
    public void close() {
        if (lineOpen) {
            System.err.println();
        }
    }
}
