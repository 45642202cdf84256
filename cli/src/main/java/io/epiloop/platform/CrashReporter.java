package io.epiloop.platform;

import io.epiloop.support.internal.Causes;
import io.epiloop.support.internal.MemoryAdvice;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import org.apache.kafka.common.utils.Exit;
import org.jspecify.annotations.Nullable;

/**
 * Says on the terminal why the platform dies, and ends the process. All else that the platform has to say goes to its
 * log, so without this a broker that halts the JVM would leave no word, and a dead part would leave the command waiting.
 */
final class CrashReporter {
    private static final Logger LOG = Logger.getLogger(CrashReporter.class.getName());

    /** The logging framework forgets a logger, and its handlers, once nothing refers to it. */
    private static final List<Logger> KAFKA_LOGGERS =
            List.of(Logger.getLogger("kafka"), Logger.getLogger("org.apache.kafka"));

    private final Path log;
    private final Runnable cleanUp;
    private volatile String lastKafkaError = "it gave no reason";

    /** {@code cleanUp} stops what would outlive the process. */
    CrashReporter(Path log, Runnable cleanUp) {
        this.log = log;
        this.cleanUp = cleanUp;
    }

    void install() {
        Exit.Procedure brokerGaveUp = (status, message) ->
                crash("the embedded Kafka broker stopped: " + (message == null ? lastKafkaError : message));
        Exit.setHaltProcedure(brokerGaveUp);
        Exit.setExitProcedure(brokerGaveUp);
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            LOG.log(Level.SEVERE, "Thread " + thread.getName() + " died", failure);
            threadDied(thread, failure);
        });
        KAFKA_LOGGERS.forEach(logger -> logger.addHandler(new KafkaErrors()));
    }

    /**
     * Does not return. It halts and runs no shutdown hook, because an orderly stop would wait for the part that has
     * failed. The runs are safe in the database, as after any crash.
     */
    synchronized void crash(String cause) {
        try {
            tell(cause);
            cleanUp.run();
        } finally {
            Runtime.getRuntime().halt(1);
        }
    }

    /** An Error can strike any thread, even one that the platform cannot do without. */
    private void threadDied(Thread thread, Throwable failure) {
        String cause = "the platform's thread " + thread.getName() + " died: " + describe(failure);
        if (failure instanceof Error) {
            crash(cause);
        } else {
            tell(cause);
        }
    }

    private void tell(String cause) {
        System.err.println("\nepiloop: " + cause + "\nThe log is " + log);
    }

    private static String describe(Throwable failure) {
        return MemoryAdvice.appliesTo(failure)
                ? "the process ran out of memory, and " + MemoryAdvice.text()
                : Causes.innermost(failure).toString();
    }

    /** Kafka passes no cause when it halts or loses a thread. It logs one just before. */
    private final class KafkaErrors extends Handler {
        private volatile @Nullable Throwable lastThrown;

        @Override
        public void publish(LogRecord record) {
            if (record.getLevel().intValue() < Level.SEVERE.intValue()) {
                return;
            }
            String message = String.valueOf(new SimpleFormatter().formatMessage(record));
            Throwable thrown = record.getThrown();
            if (thrown != null) {
                lastThrown = thrown;
            }
            lastKafkaError = message + (lastThrown == null ? "" : " (" + describe(lastThrown) + ")");
            if (thrown != null && message.startsWith("Uncaught exception in thread")) {
                threadDied(Thread.currentThread(), thrown);
            }
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    }
}
