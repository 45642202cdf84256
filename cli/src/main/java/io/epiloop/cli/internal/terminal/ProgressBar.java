package io.epiloop.cli.internal.terminal;

import io.epiloop.analysis.internal.forecast.Quantities;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Shows progress on standard error: one line that redraws itself on a terminal, and plain lines anywhere else. */
public final class ProgressBar implements AutoCloseable {
    private static final int WIDTH = 24;

    /** Java cannot tell whether standard error is a terminal, so the launcher script sets this property. */
    private final boolean onTerminal = Boolean.getBoolean("epiloop.terminal");

    private final long startedAt = System.nanoTime();
    private double shownAtSeconds;
    private long shown;
    private boolean lineOpen;

    /** {@code simulated} counts the replicates that are done, and the part of those under way that has been simulated. */
    public void show(long done, double simulated, long total, @Nullable String stage) {
        double seconds = seconds();
        if ((done < total || done == shown) && !isDue(seconds)) {
            return;
        }
        shown = done;
        int filled = (int) (WIDTH * simulated / Math.max(1, Math.max(simulated, (double) total)));
        draw(
                (onTerminal ? "[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " : "")
                        + describe(done, simulated, total, seconds)
                        + (stage == null || stage.isEmpty() ? "" : "; " + stage),
                seconds);
    }

    /** A run that waits has no pace and no time left, and its cause takes the room of the bar. */
    public void showWait(long done, long total, String waitingFor) {
        double seconds = seconds();
        if (isDue(seconds)) {
            draw(describe(done, 0, total, seconds) + "; waiting for " + waitingFor, seconds);
        }
    }

    /** Prints a line that stays. */
    public void printAbove(String line) {
        System.err.println((lineOpen ? "\r\033[K" : "") + Terminal.printable(line));
        lineOpen = false;
    }

    private double seconds() {
        return (double) (System.nanoTime() - startedAt) / 1e9;
    }

    private boolean isDue(double seconds) {
        return seconds - shownAtSeconds >= (onTerminal ? 0.1 : shownAtSeconds == 0 ? 3 : 5);
    }

    private void draw(String line, double seconds) {
        shownAtSeconds = seconds;
        if (onTerminal) {
            // Wrapping is turned off meanwhile, because a line that has wrapped cannot be drawn over.
            System.err.print("\r\033[?7l" + Terminal.printable(line) + "\033[K\033[?7h");
            lineOpen = true;
        } else {
            System.err.println(Terminal.printable(line));
        }
    }

    static String describe(long done, double simulated, long total, double seconds) {
        String count = String.format(Locale.ROOT, "%,d of %s", done, Quantities.count(total, "replicate"));
        if (simulated == 0) {
            return count;
        }
        double rate = simulated / seconds;
        return count
                + (done == total ? "" : ", " + percent(simulated, total) + " simulated")
                + ", " + (rate < 10 ? twoDigits(rate) : String.format(Locale.ROOT, "%,.0f", rate)) + "/s, "
                + (done == total
                        ? "took " + Quantities.duration(seconds)
                        : Quantities.duration(((double) total - simulated) / rate) + " left");
    }

    /** It is rounded down, so 100% means all. A tiny share keeps its digits, so a long run is seen to move. */
    public static String percent(double simulated, long total) {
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
