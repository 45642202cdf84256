package io.epiloop.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Topic;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.NotEnoughReplicasException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeliveriesTest {
    private static final byte[] RECORD =
            BatchId.newBuilder().setRunId("run").build().toByteArray();

    private final MockProducer<String, byte[]> kafka =
            new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer());
    private final Deliveries deliveries = new Deliveries(new Publisher(kafka), new SimpleMeterRegistry());
    private final List<String> handled = new ArrayList<>();

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {"08001", "08006", "25006", "25P03", "40001", "40P01", "53100", "53300", "57014", "57P01"})
    void aLostConnectionAFailoverOrAConflictIsAnOutage(String sqlState) {
        assertThat(Deliveries.isOutage(new IllegalStateException(new SQLException("", sqlState))))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"22003", "23505", "28P01", "3D000", "42501", "42P01", "54000", "P0001", "XX001"})
    void badDataAMissingRightOrAMissingTableIsNoOutage(String sqlState) {
        assertThat(Deliveries.isOutage(new SQLException("from the pool", new SQLException("", sqlState))))
                .isFalse();
    }

    @Test
    void whatKafkaRefusesIsNoOutageAndWhatItMayAcceptLaterIsOne() {
        assertThat(List.of(new TopicAuthorizationException("denied"), new RecordTooLargeException("2 MB")))
                .noneMatch(cause -> Deliveries.isOutage(new KafkaException(cause)));
        assertThat(List.of(
                        new TimeoutException("120 s"),
                        new NotEnoughReplicasException("1 of 2"),
                        new OutOfOrderSequenceException("new leader")))
                .allMatch(cause -> Deliveries.isOutage(new KafkaException(cause)));
    }

    @Test
    void aLackOfMemoryIsNoOutageEvenIfTheDriverWrapsIt() {
        assertThat(Deliveries.isOutage(new SQLException("", "08006", new OutOfMemoryError())))
                .isFalse();
    }

    @Test
    void aPermanentFailureIsReportedOnceTheReportGetsThrough() {
        List<String> reports = new ArrayList<>();
        deliveries.deliver(
                Topic.RESULTS,
                RECORD,
                BatchId.parser(),
                batch -> {
                    handled.add(batch.getRunId());
                    throw new OutOfMemoryError("heap");
                },
                (batch, failure) -> {
                    reports.add(batch.getRunId() + " " + failure.getMessage());
                    if (reports.size() < 2) {
                        throw new Outage("away", null);
                    }
                });

        assertThat(handled).containsExactly("run");
        assertThat(reports).containsExactly("run heap", "run heap");
        assertThat(kafka.history()).map(ProducerRecord::value).containsExactly(RECORD);
    }

    @Test
    void kafkaOrAnotherServiceBeingAwayIsAnOutageAndABugIsNot() {
        assertThat(Deliveries.isOutage(new CompletionException(new KafkaException())))
                .isTrue();
        assertThat(Deliveries.isOutage(new Outage("away", null))).isTrue();
        assertThat(Deliveries.isOutage(new NullPointerException())).isFalse();
    }

    @Test
    void aRecordIsRetriedUntilTheOutageEnds() {
        deliveries.deliver(Topic.BATCHES, RECORD, BatchId.parser(), batch -> {
            handled.add(batch.getRunId());
            if (handled.size() < 2) {
                throw new Outage("away", null);
            }
        });

        assertThat(handled).containsExactly("run", "run");
        assertThat(kafka.history()).isEmpty();
    }

    @Test
    void aRecordThatFailsOrCannotBeParsedBecomesADeadLetter() {
        byte[] malformed = {-1};
        deliveries.deliver(Topic.BATCHES, RECORD, BatchId.parser(), batch -> {
            throw new IllegalArgumentException("no replicates");
        });
        deliveries.deliver(Topic.BATCHES, malformed, BatchId.parser(), batch -> handled.add(batch.getRunId()));

        assertThat(handled).isEmpty();
        assertThat(kafka.history()).map(ProducerRecord::value).containsExactly(RECORD, malformed);
        ProducerRecord<String, byte[]> letter = kafka.history().get(0);
        assertThat(letter.topic()).isEqualTo("epiloop.dead-letters");
        assertThat(letter.headers().lastHeader("topic").value()).asString().isEqualTo("epiloop.batches");
        assertThat(letter.headers().lastHeader("cause").value()).asString().contains("no replicates");
    }

    @Test
    void aServiceThatStopsDuringAnOutageLeavesTheRecordUnread() {
        assertThatThrownBy(() -> deliveries.deliver(Topic.BATCHES, RECORD, BatchId.parser(), batch -> {
                    deliveries.stop(new ShutdownEvent());
                    throw new Outage("away", null);
                }))
                .isInstanceOf(CancellationException.class);
        assertThat(kafka.history()).isEmpty();
    }
}
