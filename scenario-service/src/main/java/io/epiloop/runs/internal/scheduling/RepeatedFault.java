package io.epiloop.runs.internal.scheduling;

import io.epiloop.support.internal.Causes;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Logs a fault that comes again every second, but only when it changes or after ten minutes. */
final class RepeatedFault {
    private static final long SILENCE_NANOS = TimeUnit.MINUTES.toNanos(10);

    private final Logger log;
    private String lastCause = "";
    private long loggedAt;

    RepeatedFault(Logger log) {
        this.log = log;
    }

    synchronized void report(String what, Throwable failure) {
        String cause = Causes.innermost(failure).toString();
        if (!cause.equals(lastCause) || System.nanoTime() - loggedAt > SILENCE_NANOS) {
            lastCause = cause;
            loggedAt = System.nanoTime();
            log.error(what, failure);
        }
    }
}
