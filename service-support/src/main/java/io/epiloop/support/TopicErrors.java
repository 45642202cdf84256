package io.epiloop.support;

import java.util.List;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;

/** Words what can go wrong in setting up the topics on some brokers, each with its remedy. */
record TopicErrors(String brokers) {
    String ofOutage(Throwable cause) {
        return kafka() + " does not answer (" + cause.getMessage()
                + "); check that it runs, and check EPILOOP_KAFKA and KAFKA_SECURITY_PROTOCOL";
    }

    String ofDescribing(List<NewTopic> topics, Throwable cause) {
        if (cause instanceof AuthenticationException) {
            return kafka() + " and epiloop do not accept each other (" + cause.getMessage()
                    + "); check the login and the certificates in the KAFKA_* variables";
        }
        return kafka() + " does not describe " + names(topics)
                + (cause instanceof AuthorizationException
                        ? " to epiloop's user; allow that user to Read and Write the topics whose names start with 'epiloop.'"
                        : ": " + cause);
    }

    String ofCreating(List<NewTopic> topics, Throwable cause) {
        if (cause instanceof AuthorizationException) {
            return kafka() + " lacks topics that epiloop's user may not create; allow that user to Create the topics"
                    + " whose names start with 'epiloop.', or have an operator create "
                    + topics.stream().map(TopicErrors::order).collect(Collectors.joining(", "));
        }
        return kafka() + " refuses to create " + names(topics) + " (" + cause.getMessage() + "); "
                + remedy(topics.get(0), cause);
    }

    /** A broker's own policy may object to anything, and says what only in its message. */
    private static String remedy(NewTopic topic, Throwable cause) {
        if (cause instanceof InvalidReplicationFactorException) {
            return "set EPILOOP_REPLICATION_FACTOR to a number that it accepts";
        }
        if (cause instanceof InvalidPartitionsException) {
            return "set EPILOOP_PARTITIONS to a number that it accepts";
        }
        return "epiloop asked for " + topic.configs() + " on " + topic.name()
                + "; change a setting with EPILOOP_TOPIC_SETTINGS=NAME=VALUE, or leave it to the broker with"
                + " EPILOOP_TOPIC_SETTINGS=NAME=; EPILOOP_PARTITIONS and EPILOOP_REPLICATION_FACTOR set the rest";
    }

    private static String order(NewTopic topic) {
        String retentionMs = topic.configs().get("retention.ms");
        return topic.name() + " (partitions=" + topic.numPartitions()
                + (retentionMs == null ? "" : ", retention.ms=" + retentionMs) + ")";
    }

    private static String names(List<NewTopic> topics) {
        return topics.stream().map(NewTopic::name).collect(Collectors.joining(", "));
    }

    private String kafka() {
        return "Kafka at " + brokers;
    }
}
