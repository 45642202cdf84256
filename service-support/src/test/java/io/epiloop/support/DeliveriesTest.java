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
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeliveriesTest {
    private static final byte[] RECORD =
            BatchId.newBuilder().setRunId("run").build().toByteArray();

    private final MockProducer<String, byte[]> kafka =
            new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer());
    private final Deliveries deliveries = new Deliveries(new Publisher(kafka), new SimpleMeterRegistry());
    private final List<String> handled = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({"08006, true", "57P01, true", "40P01, true", ", true", "22003, false", "23505, false"})
    void everySqlErrorIsAnOutageExceptBadDataAndBrokenConstraints(String sqlState, boolean isOutage) {
        assertThat(Deliveries.isOutage(new IllegalStateException(new SQLException("", sqlState))))
                .isEqualTo(isOutage);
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
