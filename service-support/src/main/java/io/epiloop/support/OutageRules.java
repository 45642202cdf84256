package io.epiloop.support;

import io.epiloop.support.internal.Causes;
import io.epiloop.support.internal.MemoryAdvice;
import java.sql.SQLException;
import java.util.regex.Pattern;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.BrokerNotAvailableException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.UnknownServerException;

/** Tells an outage, after which the same work may succeed, from a failure that would come again on every try. */
final class OutageRules {
    /** The codes are those of appendix A of PostgreSQL's manual. */
    private static final Pattern PASSING_SQL_STATES = Pattern.compile("""
            08...             # The connection is lost or refused.
            | 25006           # The server is read-only, as a standby is until a failover ends.
            | 25P0[34]        # The server ended a transaction that took too long.
            | 40(00[013]|P01) # The transaction lost a conflict or a deadlock.
            | 53[013]00       # The disk is full, or there are too many connections.
            | 55(006|P03)     # Another session holds a lock.
            | 57(0..|P0[1235]) # A statement timed out, or the server is stopping or starting.
            | 580(00|30)      # The server's storage failed.
            """, Pattern.COMMENTS);

    private OutageRules() {}

    static boolean isOutage(Throwable failure) {
        if (MemoryAdvice.appliesTo(failure)) {
            return false;
        }
        // The pool's errors have no SQL state, and Kafka wraps its errors in plain KafkaExceptions. Such an error is an
        // outage unless one of its causes says otherwise.
        boolean mayPass = false;
        for (Throwable cause : Causes.of(failure)) {
            if (cause instanceof Outage) {
                return true;
            }
            if (cause instanceof SQLException sql
                    && sql.getSQLState() != null
                    && !sql.getSQLState().isEmpty()) {
                return PASSING_SQL_STATES.matcher(sql.getSQLState()).matches();
            }
            if (isRefusalByKafka(cause)) {
                return false;
            }
            mayPass |= cause instanceof SQLException || cause instanceof KafkaException;
        }
        return mayPass;
    }

    private static boolean isRefusalByKafka(Throwable cause) {
        return cause instanceof ApiException
                ? !(cause instanceof RetriableException || followsAFailover(cause))
                : cause instanceof ConfigException || cause instanceof SerializationException;
    }

    /** Kafka does not call these retriable, because a new try may write a record twice. Here that does no harm. */
    private static boolean followsAFailover(Throwable cause) {
        return cause instanceof OutOfOrderSequenceException
                || cause instanceof InvalidProducerEpochException
                || cause instanceof BrokerNotAvailableException
                || cause instanceof RebalanceInProgressException
                || cause instanceof UnknownServerException;
    }
}
