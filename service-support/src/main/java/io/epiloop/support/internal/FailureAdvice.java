package io.epiloop.support.internal;

import java.sql.SQLException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;

/** Words a failure that trying again cannot mend, with its remedy, as the error of a failed run. */
public final class FailureAdvice {
    private static final int LONGEST_CAUSE = 1000;

    private FailureAdvice() {}

    /**
     * Such as "metrics-service cannot store a result: PostgreSQL says ...; grant ...".
     *
     * @param service the subject of the sentence
     * @param task what it cannot do, such as "store a result"
     */
    public static String explain(String service, String task, Throwable failure) {
        return service + " cannot " + task + ": " + causeAndRemedy(failure);
    }

    private static String causeAndRemedy(Throwable failure) {
        if (MemoryAdvice.appliesTo(failure)) {
            return "it ran out of memory, and " + MemoryAdvice.text();
        }
        // The outer exceptions repeat the statement and its arguments, which would bury the cause.
        Throwable cause = Causes.innermost(failure);
        if (cause instanceof SQLException sql) {
            return "PostgreSQL says '" + firstLine(sql.getMessage()) + "'; "
                    + remedy(String.valueOf(sql.getSQLState()));
        }
        String kafkaSays = "Kafka says '" + firstLine(cause.getMessage()) + "'; ";
        if (cause instanceof AuthorizationException) {
            return kafkaSays + "allow epiloop's user to Read and Write the topics, and to Read the groups,"
                    + " whose names start with 'epiloop.'";
        }
        if (cause instanceof AuthenticationException) {
            return kafkaSays + "check the login and the certificates in the KAFKA_* variables";
        }
        if (cause instanceof RecordTooLargeException || cause instanceof RecordBatchTooLargeException) {
            return kafkaSays + "the topic's max.message.bytes and KAFKA_MAX_REQUEST_SIZE must both allow the record";
        }
        return firstLine(cause.toString()) + "; its log has the details";
    }

    private static String remedy(String sqlState) {
        if (sqlState.equals("42501")) {
            return "make EPILOOP_DATABASE_USER the owner of the schemas runs, results and reports and of their tables";
        }
        if (sqlState.startsWith("28") || sqlState.startsWith("3D")) {
            return "check EPILOOP_DATABASE, EPILOOP_DATABASE_USER and EPILOOP_DATABASE_PASSWORD";
        }
        if (sqlState.startsWith("42") || sqlState.startsWith("3F")) {
            return "the tables are not those of this release, so undo any change to them, and run one release in all services";
        }
        if (sqlState.startsWith("53") || sqlState.startsWith("54")) {
            return "record fewer series or days under 'outputs', or raise the server's limit";
        }
        return "the service's log has the statement";
    }

    private static String firstLine(@Nullable String text) {
        String line = String.valueOf(text).lines().findFirst().orElse("");
        return line.substring(0, Math.min(line.length(), LONGEST_CAUSE));
    }
}
